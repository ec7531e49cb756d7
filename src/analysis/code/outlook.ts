import { walkExpression } from "../../model/walk.js";
import { footprintOf, type Trait } from "./footprint.js";
import { expressionsIn, type Code, type Instruction } from "./instruction.js";

/** The traits that decide whether a run can still come to anything. */
export type Prospect = Extract<Trait, "makes" | "closes" | "operates">;

const PROSPECTS: readonly Prospect[] = ["makes", "closes", "operates"];

/** For each thing that a routine does, itself or through the routines that it names, the last line from which it may. */
interface Horizons {
  readonly prospects: Map<Prospect, number>;
  readonly fields: Map<string, number>;
}

const known = new WeakMap<Code, Horizons>();

export function liesAhead(code: Code, line: number, prospect: Prospect): boolean {
  return line <= (horizonsOf(code).prospects.get(prospect) ?? -1);
}

export function isReadAhead(code: Code, line: number, field: string): boolean {
  return line <= (horizonsOf(code).fields.get(field) ?? -1);
}

function horizonsOf(code: Code): Horizons {
  let horizons = known.get(code);
  if (horizons) return horizons;
  known.set(code, (horizons = { prospects: new Map(), fields: new Map() }));
  for (const [number, { instruction }] of code.lines.entries()) {
    addLine(horizons, instruction, number);
    if (instruction.op !== "jump" || instruction.to.line > number) continue;
    extend(horizons.prospects, instruction.to.line, number);
    extend(horizons.fields, instruction.to.line, number);
  }
  return horizons;
}

/** What is in a loop lies ahead until the loop's end. */
function extend<Key>(horizons: Map<Key, number>, start: number, end: number): void {
  for (const [key, horizon] of horizons) if (horizon >= start) horizons.set(key, end);
}

function addLine({ prospects, fields }: Horizons, instruction: Instruction, number: number): void {
  if (instruction.op === "close") prospects.set("closes", number);
  if (instruction.op === "close" || instruction.op === "communicate") prospects.set("operates", number);
  for (const whole of expressionsIn(instruction)) {
    walkExpression(whole, {
      expression(expression) {
        if (expression.kind === "channel") prospects.set("makes", number);
        if (expression.kind === "field") fields.set(expression.name, number);
        if (expression.kind !== "function") return;
        const footprint = footprintOf(expression.routine);
        for (const prospect of PROSPECTS) if (footprint.traits.has(prospect)) prospects.set(prospect, number);
        for (const name of [...footprint.fields.inspected, ...footprint.fields.taken]) fields.set(name, number);
      },
    });
  }
}
