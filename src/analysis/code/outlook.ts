import { walkExpression } from "../../model/walk.js";
import { footprintOf, type Trait } from "./footprint.js";
import type { Code, Instruction } from "./instruction.js";

/** The traits that decide whether a run can still come to anything. */
export type Prospect = Extract<Trait, "makes" | "closes" | "operates">;

const PROSPECTS: readonly Prospect[] = ["makes", "closes", "operates"];

const outlooks = new WeakMap<Code, Map<Prospect, number>>();

/** Whether a frame at this line may yet do something, itself or through the routines that it names. */
export function liesAhead(code: Code, line: number, prospect: Prospect): boolean {
  let horizons = outlooks.get(code);
  if (!horizons) outlooks.set(code, (horizons = horizonsOf(code)));
  return line <= (horizons.get(prospect) ?? -1);
}

/** For each prospect, the last line that has it or that can jump back to one that does. */
function horizonsOf({ lines }: Code): Map<Prospect, number> {
  const horizons = new Map<Prospect, number>();
  lines.forEach(({ instruction }, number) => {
    for (const prospect of prospectsOf(instruction)) horizons.set(prospect, number);
    if (instruction.op !== "jump") return;
    for (const [prospect, horizon] of horizons) if (instruction.to.line <= horizon) horizons.set(prospect, number);
  });
  return horizons;
}

function prospectsOf(instruction: Instruction): Prospect[] {
  if (instruction.op === "close") return ["closes", "operates"];
  if (instruction.op === "communicate") return ["operates"];
  const found: Prospect[] = [];
  const subject = "call" in instruction ? instruction.call : instruction.op === "assign" && instruction.value;
  if (!subject) return found;
  walkExpression(subject, {
    expression(expression) {
      if (expression.kind === "channel") found.push("makes");
      if (expression.kind !== "function") return;
      const { traits } = footprintOf(expression.routine);
      found.push(...PROSPECTS.filter((prospect) => traits.has(prospect)));
    },
  });
  return found;
}
