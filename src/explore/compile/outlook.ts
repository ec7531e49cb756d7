import type { Expression } from "../../model/expression.js";
import { operandsOf } from "../../model/walk.js";
import { footprintOf, type Trait } from "../../facts/footprint.js";
import { expressionsIn, type Code, type Instruction } from "./instruction.js";

/** The traits that decide whether a run can still come to anything. */
export type Prospect = Extract<Trait, "makes" | "closes" | "operates">;

const PROSPECTS: readonly Prospect[] = ["makes", "closes", "operates"];

/** In statements, callees included. A larger routine is run only for a channel that has not escaped. */
export const LARGEST_CONSTRUCTOR = 150;

/** For each thing that a routine does, itself or through the routines that it names, the last line from which it may. */
interface Horizons {
  readonly prospects: Map<Prospect, number>;
  /** Leaves out the routines that are too large to be run on spec. */
  readonly nearProspects: Map<Prospect, number>;
  readonly fields: Map<string, number>;
}

const known = new WeakMap<Code, Horizons>();

export function liesAhead(code: Code, line: number, prospect: Prospect): boolean {
  return line <= (horizonsOf(code).prospects.get(prospect) ?? -1);
}

export function liesNearAhead(code: Code, line: number, prospect: Prospect): boolean {
  return line <= (horizonsOf(code).nearProspects.get(prospect) ?? -1);
}

export function isReadAhead(code: Code, line: number, field: string): boolean {
  return line <= (horizonsOf(code).fields.get(field) ?? -1);
}

function horizonsOf(code: Code): Horizons {
  let horizons = known.get(code);
  if (horizons) return horizons;
  known.set(code, (horizons = { prospects: new Map(), nearProspects: new Map(), fields: new Map() }));
  for (const [number, { instruction }] of code.lines.entries()) {
    addLine(horizons, instruction, number);
    if (instruction.op !== "jump" || instruction.to.line > number) continue;
    extend(horizons.prospects, instruction.to.line, number);
    extend(horizons.nearProspects, instruction.to.line, number);
    extend(horizons.fields, instruction.to.line, number);
  }
  return horizons;
}

/** What is in a loop lies ahead until the loop's end. */
function extend<Key>(horizons: Map<Key, number>, start: number, end: number): void {
  for (const [key, horizon] of horizons) if (horizon >= start) horizons.set(key, end);
}

function addLine({ prospects, nearProspects, fields }: Horizons, instruction: Instruction, number: number): void {
  const add = (prospect: Prospect, isNear = true): void => {
    prospects.set(prospect, number);
    if (isNear) nearProspects.set(prospect, number);
  };
  const visit = (expression: Expression): void => {
    if (expression.kind === "channel") add("makes");
    else if (expression.kind === "field") fields.set(expression.name, number);
    else if (expression.kind === "function") {
      const { traits, size, fields: used } = footprintOf(expression.routine);
      const isNear = size <= LARGEST_CONSTRUCTOR || expression.routine.nested === true;
      for (const prospect of PROSPECTS) if (traits.has(prospect)) add(prospect, isNear);
      for (const name of used.inspected) fields.set(name, number);
      for (const name of used.taken) fields.set(name, number);
    }
    operandsOf(expression).forEach(visit);
  };
  if (instruction.op === "close") add("closes");
  if (instruction.op === "close" || instruction.op === "communicate") add("operates");
  expressionsIn(instruction).forEach(visit);
}
