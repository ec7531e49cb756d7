import type { Expression, MakeChannel, Opaque, Target } from "../../model/expression.js";
import { resolve } from "./arithmetic.js";
import * as collections from "./collections.js";
import { decide } from "./condition.js";
import { escape } from "./escape.js";
import { holderOf, newObject, readField, readPointee, writeField, writePointee } from "./fields.js";
import { type Fields, Origin, withField } from "./heap.js";
import { noteOutput } from "./unjoined-work.js";
import { primitive } from "./primitives.js";
import type { Run } from "./run.js";
import { countIfFree, isFreeSize } from "./size.js";
import { topFrame } from "./state.js";
import { partyOf, record } from "./trace.js";
import { derive, isUnknown, leavesOf, unknown } from "./unknown.js";
import { BOXED, EXIT, isConstant, isKind, type Value } from "./value.js";
import { boxOf, closureOf, readVariable, writeVariable } from "./variables.js";

const LONGEST_FILLED_LIST = 32;

/** Evaluates a flattened expression in the top frame of the running task. */
export function evaluate(run: Run, expression: Expression): Value {
  const { heap } = run.state;
  switch (expression.kind) {
    case "constant":
      return run.world.miniature?.get(expression.value) ?? expression.value;
    case "variable":
      return readVariable(run, expression.variable);
    case "field":
      return readField(run, evaluate(run, expression.object), expression.name);
    case "index": {
      const { object, key, missing } = expression;
      return collections.readItem(
        run,
        evaluate(run, object),
        evaluate(run, key),
        () => missing && evaluate(run, missing),
      );
    }
    case "pointee":
      return readPointee(run, evaluate(run, expression.pointer));
    case "opaque":
      return opaque(run, expression);
    case "function":
      return closureOf(run, expression.routine);
    case "object": {
      let fields: Fields = [];
      for (const [name, value] of expression.fields) fields = withField(fields, name, evaluate(run, value));
      return newObject(heap, { shape: expression.shape, fields, open: expression.open });
    }
    case "list":
      return collections.newList(heap, evaluateAll(run, expression.items));
    case "filled":
      return filled(run, evaluate(run, expression.length), expression.item);
    case "map":
      return heap.allocate({
        kind: "map",
        entries: expression.entries.map(([key, value]) => [evaluate(run, key), evaluate(run, value)]),
      });
    case "channel":
      return makeChannel(run, expression);
    case "address":
      return addressOf(run, expression.target);
    case "primitive":
      return primitive(run, expression.operator, evaluateAll(run, expression.operands));
    case "is": {
      const value = resolve(heap, evaluate(run, expression.value));
      if (isUnknown(heap, value)) return derive(heap, `is ${expression.shape.name}`, [value]);
      const cell = heap.cellOf(value);
      return cell?.kind === "object" && cell.shape === expression.shape;
    }
    case "logical":
      return logical(run, expression.operator, evaluate(run, expression.left), expression.right);
    case "recover":
      return recover(run);
    case "call":
    case "sequence":
    case "choice":
      throw new Error(`chanlint: a ${expression.kind} stands where the model allows none`);
  }
}

export function evaluateAll(run: Run, expressions: readonly Expression[]): Value[] {
  return expressions.map((expression) => evaluate(run, expression));
}

export function assign(run: Run, target: Target, value: Value): void {
  switch (target.kind) {
    case "variable":
      writeVariable(run, target.variable, value);
      break;
    case "field":
      writeField(run, evaluate(run, target.object), target.name, value);
      break;
    case "index":
      collections.writeItem(run, evaluate(run, target.object), evaluate(run, target.key), value);
      break;
    case "pointee":
      writePointee(run, evaluate(run, target.pointer), value);
  }
}

function addressOf(run: Run, target: Target): Value {
  if (target.kind === "pointee") return evaluate(run, target.pointer);
  if (target.kind === "variable" && !target.variable.global) {
    return { kind: "pointer", object: boxOf(run, target.variable), field: BOXED };
  }
  if (target.kind === "field") {
    const object = holderOf(run, evaluate(run, target.object));
    if (isKind(object, "reference")) return { kind: "pointer", object, field: target.name };
  }
  // Stores through this pointer cannot be followed.
  escape(run, evaluate(run, target));
  assign(run, target, unknown(run.state.heap, Origin.untracked));
  return unknown(run.state.heap, Origin.untracked, { present: true });
}

function opaque(run: Run, { operands = [], pure, present, untracked, input, output }: Opaque): Value {
  const { heap } = run.state;
  const values = evaluateAll(run, operands);
  if (output) noteOutput(run, output);
  const isStable = values.every((value) => isConstant(value) || isUnknown(heap, value));
  if (pure !== undefined && isStable && !present && !untracked) return derive(heap, `call ${pure}`, values);
  return unknown(heap, untracked ? Origin.untracked : input ? Origin.input : Origin.opaque, { present });
}

function filled(run: Run, given: Value, item: Expression): Value {
  const { heap } = run.state;
  const length = resolve(heap, given);
  // A buffer sized by some unknown count is common, and is no reason to settle the count.
  const followsInput = leavesOf(heap, length).every(([, { isLength }]) => isLength) && isFreeSize(heap, length);
  const count = followsInput || item.kind !== "constant" || item.value === null ? countIfFree(run, length) : undefined;
  if (count === undefined || count > LONGEST_FILLED_LIST) {
    const list = unknown(heap, Origin.overwritten, { present: true });
    writeField(run, list, " length", length);
    return list;
  }
  return collections.newList(
    heap,
    Array.from({ length: count }, () => evaluate(run, item)),
  );
}

function makeChannel(run: Run, expression: MakeChannel): Value {
  const { state, task, world } = run;
  const requested = resolve(state.heap, evaluate(run, expression.capacity) ?? 0);
  const follows = expression.follows && evaluate(run, expression.follows);
  const guessed = leavesOf(state.heap, requested).some(([, { isLength }]) => !isLength);
  const capacity = countIfFree(run, requested);
  const by = partyOf(task, expression.site) ?? {
    site: expression.site,
    routine: topFrame(task).code.routine,
    calls: [],
    task: task.id,
  };
  const identity = { made: { expression, by }, capacity: capacity ?? 1, guessed };
  const armed = expression.clock !== undefined;
  const channel = state.heap.allocate({
    kind: "channel",
    identity,
    follows,
    buffer: [],
    closed: undefined,
    armed,
    escaped: false,
  });
  if (!expression.internal && !expression.clock) {
    world.notes.made.add(by.site);
    if (typeof requested === "number" && requested > 0) {
      world.notes.limits.add(requested + 1);
      world.notes.counts.add(requested);
    }
    record(state, task, "makes", expression.site, identity);
  }
  // A made-up caller does not serve the channels that it can get hold of, and is trusted to.
  const isPublic = world.slice.spent && !by.site.file.builtin && world.slice.facts.channels.madeAt(by.site)?.isPublic;
  if (capacity === undefined || (isPublic && !expression.site.file.builtin)) escape(run, channel);
  return channel;
}

function logical(run: Run, operator: "&&" | "||", left: Value, right: Expression): Value {
  const { heap } = run.state;
  const answer = decide(heap, left);
  if (typeof answer === "boolean") return answer === (operator === "&&") ? evaluate(run, right) : left;
  const other = evaluate(run, right);
  if (isConstant(other) || isUnknown(heap, other)) return derive(heap, operator, [left, other]);
  escape(run, other);
  return unknown(heap, Origin.overwritten, { present: operator === "||" });
}

function recover(run: Run): Value {
  const panicking = run.task.frames.at(-2);
  const thrown = panicking?.thrown;
  if (!thrown || thrown.value === EXIT) return null;
  panicking.thrown = undefined;
  const slot = panicking.code.slots.get(panicking.code.returned);
  if (slot) panicking.slots[slot.index] = unknown(run.state.heap, Origin.untracked);
  return thrown.value;
}
