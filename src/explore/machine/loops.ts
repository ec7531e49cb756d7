import { Trait } from "../../facts/summary.js";
import type { Expression } from "../../model/expression.js";
import { startsWorkers } from "../compile/worker-pool.js";
import type { EnterLoop, NextItem, TestLoop } from "../compile/instruction.js";
import { resolve } from "./arithmetic.js";
import { itemsOf, lengthOf, readItem } from "./collections.js";
import { decide } from "./condition.js";
import { evaluate } from "./evaluate.js";
import { type Heap, Origin } from "./heap.js";
import { type Choice, OUT_OF_BOUNDS, type Run, STOP } from "./run.js";
import { countOf, settleSize, USUAL_SIZE } from "./size.js";
import { bypassOf, splitAt } from "./skip.js";
import { topFrame } from "./state.js";
import { isUnknown, leavesOf, unknown } from "./unknown.js";
import { isKind, type Value } from "./value.js";
import { readVariable, writeVariable } from "./variables.js";

/** A loop that is known to be this short is run even when it is beside the point, to keep its results exact. */
const SHORT_LOOP = 8;

export function enterLoop(run: Run, { probe, region, again }: EnterLoop): Choice | undefined {
  const { statement } = region;
  const isWorthAsking = !again || run.world.slice.facts.effects.ofStatement(statement).traits & Trait.makes;
  const bypass = isWorthAsking && !isShort(run, probe, statement.kind === "each") && bypassOf(run, region, again);
  if (bypass && !bypass.jumps) {
    bypass.take(run);
    return undefined;
  }
  if (bypass && !topFrame(run.task).mustLeave) return splitAt(run, bypass, region);
  if (probe && !again && "body" in statement) {
    if (startsWorkers(statement.body)) sizePool(run, probe);
    noteBounds(run, probe);
  }
  topFrame(run.task).line++;
  return undefined;
}

function noteBounds(run: Run, probe: Expression): void {
  for (const operand of probe.kind === "primitive" ? probe.operands : [probe]) {
    const bound = resolve(run.state.heap, evaluate(run, operand));
    if (typeof bound === "number") run.world.notes.counts.add(bound);
  }
}

/** Some bugs need more work than workers, so a number of workers stays small when other sizes grow. */
function sizePool(run: Run, probe: Expression): void {
  const { heap } = run.state;
  const given = resolve(heap, evaluate(run, (probe.kind === "primitive" && probe.operands[1]) || probe));
  const isOpen = isKind(given, "reference") && leavesOf(heap, given).some(([, { isLength }]) => !isLength);
  const count =
    isOpen && probe.kind === "primitive" ? settleSize(run, given, Math.min(run.world.size, USUAL_SIZE)) : given;
  if (typeof count === "number") run.world.notes.limits.add(count);
}

function isShort(run: Run, probe: EnterLoop["probe"], isCollection: boolean): boolean {
  if (!probe) return false;
  const { heap } = run.state;
  const value = resolve(heap, evaluate(run, probe));
  if (isUnknown(heap, value)) return false;
  if (isCollection) {
    const count = typeof value === "number" ? value : lengthOf(run, value);
    return typeof count === "number" && count <= SHORT_LOOP;
  }
  if (!value || probe.kind !== "primitive") return !value;
  const [from, to] = probe.operands.map((operand) => resolve(heap, evaluate(run, operand)));
  return typeof from !== "number" || typeof to !== "number" || Math.abs(from - to) <= SHORT_LOOP;
}

/** A loop whose condition is unknown runs as many times as every other such loop does. */
export function testLoop(run: Run, { condition, guesses, exit }: TestLoop): void {
  const { state, world } = run;
  const frame = topFrame(run.task);
  run.task.justClosed = undefined;
  const value = resolve(state.heap, evaluate(run, condition));
  let answer = decide(state.heap, value);
  const guessed = Number(readVariable(run, guesses));
  if (isBoundedByUnknown(state.heap, value, guessed > 0) && guessed < Math.max(world.size, 1)) {
    writeVariable(run, guesses, guessed + 1);
    answer = decide(state.heap, settleSize(run, value));
  } else if (typeof answer !== "boolean") {
    if (answer.origin === Origin.untracked || run.trial) throw OUT_OF_BOUNDS;
    // The runs with an empty input have nothing to say about this loop.
    if (world.size === 0) throw STOP;
    world.notes.sizes.add(USUAL_SIZE);
    state.guessedLength = true;
    writeVariable(run, guesses, guessed + 1);
    // Only the way out is remembered: what kept the loop going has changed by the next test.
    if (guessed >= world.size) answer.settle(state.heap, false);
    answer = guessed < world.size;
  }
  frame.line = answer ? frame.line + 1 : exit.line;
}

/** As in `i < n`, `i <= len(items)-1` or `n > 0`; and once under way, as in `i < n` after `i += step`. */
function isBoundedByUnknown(heap: Heap, condition: Value, isUnderWay: boolean): boolean {
  const isNegated = isKind(condition, "derived") && condition.operator === "!";
  const test = isNegated ? condition.operands[0] : condition;
  if (!isKind(test, "derived") || test.operator !== "<") return false;
  const [lower, upper] = isNegated ? test.operands.toReversed() : test.operands;
  return typeof lower === "number" ? isUnknown(heap, upper) : isUnderWay && typeof upper === "number";
}

export function nextItem(run: Run, instruction: NextItem): void {
  const { heap } = run.state;
  const frame = topFrame(run.task);
  run.task.justClosed = undefined;
  const index = Number(readVariable(run, instruction.index));
  let collection = resolve(heap, readVariable(run, instruction.collection));
  const cell = heap.cellOf(collection);
  // Entries that come and go during the loop would shift the others, so it goes over a copy.
  if (cell?.kind === "map" && index === 0) {
    collection = heap.allocate({ ...cell });
    writeVariable(run, instruction.collection, collection);
  }
  const item = cell?.kind === "map" ? cell.entries[index] : itemAt(run, collection, index);
  if (!item) {
    frame.line = instruction.exit.line;
    return;
  }
  writeVariable(run, instruction.index, index + 1);
  writeVariable(run, instruction.key, item[0]);
  writeVariable(run, instruction.value, item[1]);
  frame.line++;
}

function itemAt(run: Run, collection: Value, index: number): readonly [key: Value, value: Value] | undefined {
  const { heap } = run.state;
  const items = itemsOf(heap, collection);
  if (items) return index < items.length ? [index, items[index]] : undefined;
  if (typeof collection === "number") return index < collection ? [index, index] : undefined;
  if (isKind(collection, "derived") && !collection.operator.startsWith("call") && collection.operator !== "slice") {
    return index < countOf(run, collection) ? [index, index] : undefined;
  }
  if (index >= countOf(run, lengthOf(run, collection))) return undefined;
  return [
    index,
    typeof collection === "string" ? unknown(heap, Origin.opaque) : readItem(run, collection, index, () => undefined),
  ];
}
