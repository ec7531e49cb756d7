import type { Expression } from "../../model/expression.js";
import type { Routine, Variable } from "../../model/program.js";
import { operandsOf } from "../../model/walk.js";
import type { Instruction, Line, Mark, Slot } from "./instruction.js";
import { hasEffects } from "./operands.js";
import { capturesOf, scopeOf } from "../../facts/scope.js";

/** What one line does to the slots, each set as a bit mask. */
interface Flow {
  readonly line: Line;
  readonly reads: bigint;
  readonly writes: bigint;
  /** It matters only if what it writes does. */
  readonly removable: boolean;
  readonly next: readonly number[];
}

interface Access {
  readonly reads?: readonly (Expression | Variable | undefined)[];
  readonly writes?: readonly (Variable | undefined)[];
  readonly jumps?: readonly Mark[];
  readonly stops?: boolean;
}

/**
 * Gives each variable a slot and notes on each line which slots are live. States that differ only in dead slots are one
 * state, and a counter that feeds nothing but itself is never computed.
 */
export function allocateSlots(
  lines: readonly Line[],
  routine: Routine,
  returned: Variable,
): ReadonlyMap<Variable, Slot> {
  const { shared } = scopeOf(routine);
  const slots = new Map<Variable, Slot>();
  const maskOf = (item: Expression | Variable | undefined): bigint => {
    if (!item) return 0n;
    if ("kind" in item) return partsOf(item).reduce((mask, part) => mask | maskOf(part), 0n);
    if (item.global) return 0n;
    const slot = slots.get(item) ?? { index: slots.size, boxed: shared.has(item) };
    slots.set(item, slot);
    return 1n << BigInt(slot.index);
  };
  const maskOfAll = (items: readonly (Expression | Variable | undefined)[] = []): bigint =>
    items.reduce((mask, item) => mask | maskOf(item), 0n);

  maskOfAll([routine.self, routine.rest, returned, ...routine.parameters]);
  // A recovered panic reaches the results from any line.
  const always = maskOf(routine.result);
  const flows = lines.map((line, number): Flow => {
    const { instruction, handler } = line;
    const { reads, writes, jumps = [], stops } = accessOf(instruction, shared);
    const next = [...(stops ? [] : [number + 1]), ...jumps.map((mark) => mark.line)];
    if (handler && mayThrow(instruction)) next.push(handler.start.line);
    maskOf(handler?.thrown);
    const written = maskOfAll(writes);
    const removable = instruction.op === "assign" && written !== 0n && !hasEffects(instruction.value);
    return { line, reads: maskOfAll(reads), writes: written, removable, next };
  });
  solve(flows, always);
  return slots;
}

function solve(flows: readonly Flow[], always: bigint): void {
  const masks = flows.map(() => always);
  const backward = [...flows.entries()].reverse();
  for (let changed = true; changed;) {
    changed = false;
    for (const [number, { line, reads, writes, removable, next }] of backward) {
      let after = always;
      for (const successor of next) after |= masks[successor] ?? 0n;
      line.dead = removable && (after & writes) === 0n;
      const before = line.dead ? after : (after & ~writes) | reads | always;
      changed ||= before !== masks[number];
      masks[number] = before;
    }
  }
  const lists = new Map<bigint, number[]>();
  flows.forEach(({ line }, number) => {
    const mask = masks[number] ?? 0n;
    const live = lists.get(mask) ?? bitsOf(mask);
    lists.set(mask, live);
    line.live = live;
  });
}

function bitsOf(mask: bigint): number[] {
  const digits = mask.toString(2);
  const bits: number[] = [];
  for (let at = digits.indexOf("1"); at >= 0; at = digits.indexOf("1", at + 1)) bits.push(digits.length - 1 - at);
  return bits;
}

function partsOf(expression: Expression): readonly (Expression | Variable)[] {
  if (expression.kind === "variable") return [expression.variable];
  return expression.kind === "function" ? capturesOf(expression.routine) : operandsOf(expression);
}

function mayThrow({ op }: Instruction): boolean {
  // The stand-in for a region's awaits throws from the line at which the region begins.
  if (op === "branch" || op === "enterLoop") return true;
  return op === "call" || op === "throw" || op === "exit" || op === "communicate" || op === "close";
}

function accessOf(instruction: Instruction, boxed: ReadonlySet<Variable>): Access {
  switch (instruction.op) {
    case "bind":
      return { writes: [instruction.variable] };
    case "assign": {
      const { target, value } = instruction;
      const isSlot = target.kind === "variable" && !boxed.has(target.variable);
      return isSlot ? { reads: [value], writes: [target.variable] } : { reads: [target, value] };
    }
    case "evaluate":
      return { reads: [instruction.value] };
    case "jump":
      return { jumps: [instruction.to], stops: true };
    case "resume":
      return { reads: [instruction.selector], jumps: instruction.targets, stops: true };
    case "branch":
      return { reads: [instruction.condition], jumps: [instruction.yes.to, instruction.no.to], stops: true };
    case "enterLoop":
      return { reads: [instruction.probe] };
    case "testLoop":
      return { reads: [instruction.condition, instruction.guesses], jumps: [instruction.exit] };
    case "nextItem": {
      const { collection, index, key, value, exit } = instruction;
      return { reads: [collection, index], writes: [key, value], jumps: [exit] };
    }
    case "call":
    case "defer":
    case "spawn":
      return { reads: [instruction.call], writes: [instruction.result] };
    case "throw":
    case "leave":
      return { reads: [instruction.value], stops: true };
    case "exit":
    case "halt":
      return { stops: true };
    case "returnEarly":
    case "runDeferred":
    case "yield":
      return {};
    case "communicate": {
      const { cases } = instruction;
      return {
        reads: cases.flatMap(({ operation, channel, value }) => [
          channel,
          operation.kind === "send" ? value : operation.zero,
        ]),
        writes: cases.flatMap(({ operation, value, ok }) => (operation.kind === "receive" ? [value, ok] : [])),
        jumps: [...cases, ...(instruction.default ? [instruction.default] : [])].map(({ to }) => to),
        stops: true,
      };
    }
    case "close":
      return { reads: [instruction.channel] };
    case "wait":
      return { reads: [instruction.object] };
    case "sleep":
      return { reads: [instruction.duration] };
  }
}
