import type { Variable } from "../../model/program.js";
import type { Case, Communication } from "../compile/instruction.js";
import { resolve } from "./arithmetic.js";
import { escape } from "./escape.js";
import { evaluate } from "./evaluate.js";
import { Origin, type ChannelCell, type Heap } from "./heap.js";
import { noteSignal, noteWaking } from "./unjoined-work.js";
import { OUT_OF_BOUNDS, type Run } from "./run.js";
import { currentLine, isRepeating, topFrame, type State, type Task } from "./state.js";
import { partyOn, record, type Action } from "./trace.js";
import { unknown } from "./unknown.js";
import { isKind, isNullish, type Value } from "./value.js";
import { writeVariable } from "./variables.js";

/** An endless producer with no consumer gets no further than this. */
const LONGEST_BACKLOG = 8;

/** A case of a task's select, with its channel looked up. */
export interface Offer {
  readonly task: number;
  readonly select: Communication;
  readonly case: Case;
  readonly channel: Value;
}

/** The value of one of a pause's operands. */
export function operand(heap: Heap, task: Task, variable: Variable): Value {
  const frame = topFrame(task);
  return resolve(heap, frame.slots[frame.code.slots.get(variable)?.index ?? -1]);
}

export function offersOf(heap: Heap, task: Task): Offer[] {
  const select = currentLine(topFrame(task)).instruction;
  if (select.op !== "communicate") return [];
  return select.cases.map((each) => ({
    task: task.id,
    select,
    case: each,
    channel: operand(heap, task, each.channel),
  }));
}

export function channelCell(heap: Heap, value: Value): Readonly<ChannelCell> | undefined {
  const cell = heap.cellOf(value);
  return cell?.kind === "channel" ? cell : undefined;
}

/** A channel and those that it follows. */
export function lineageOf(heap: Heap, channel: Value): Value[] {
  const lineage: Value[] = [];
  for (let each = channel; !isNullish(each); each = resolve(heap, channelCell(heap, each)?.follows)) lineage.push(each);
  return lineage;
}

export function closingOf(heap: Heap, channel: Value): ChannelCell["closed"] {
  for (const each of lineageOf(heap, channel)) {
    const closed = channelCell(heap, each)?.closed;
    if (closed) return closed;
  }
  return undefined;
}

export function changeChannel(heap: Heap, channel: Value, change: Partial<ChannelCell>): void {
  const cell = channelCell(heap, channel);
  if (cell && isKind(channel, "reference")) heap.set(channel, { ...cell, ...change });
}

/** Makes a paused task the running one. */
export function wake(run: Run, id: number): Task {
  const task = (run.task = run.state.edit(id));
  task.status = "running";
  task.parked = false;
  noteWaking(run.state, task, false);
  return task;
}

function takeCase(run: Run, offer: Offer, action: Action): Task {
  const { state } = run;
  const task = wake(run, offer.task);
  task.justClosed = undefined;
  for (const other of offer.select.cases.length > 1 ? offersOf(state.heap, task) : []) {
    // Waiting on a channel makes a task its receiver, even when something else comes first.
    const identity =
      other.case !== offer.case &&
      other.case.operation.kind === "receive" &&
      channelCell(state.heap, other.channel)?.identity;
    if (identity && !identity.made?.expression.clock)
      record(state, task, "takes another case", other.case.operation.site, identity);
  }
  record(state, task, action, offer.case.operation.site, channelCell(state.heap, offer.channel)?.identity);
  return task;
}

/** Ends a send, and gives the value that was sent. */
export function completeSend(run: Run, offer: Offer): Value {
  const task = takeCase(run, offer, "sends");
  const value = operand(run.state.heap, task, offer.case.value);
  noteSignal(run.state, task);
  topFrame(task).line = offer.case.to.line;
  if (channelCell(run.state.heap, offer.channel)?.escaped ?? true) escape(run, value);
  return value;
}

export function completeReceive(run: Run, offer: Offer, value: Value, ok: Value = true): void {
  const task = takeCase(run, offer, ok === false ? "finds it closed" : "receives");
  writeVariable(run, offer.case.value, value);
  writeVariable(run, offer.case.ok, ok);
  topFrame(task).line = offer.case.to.line;
}

export function enqueue(run: Run, offer: Offer): void {
  const { heap } = run.state;
  const value = completeSend(run, offer);
  const cell = channelCell(heap, offer.channel);
  if (!cell) return;
  if (cell.identity.capacity === Infinity && cell.buffer.length >= LONGEST_BACKLOG && isRepeating(run.task))
    throw OUT_OF_BOUNDS;
  changeChannel(heap, offer.channel, { buffer: [...cell.buffer, value] });
}

export function dequeue(run: Run, offer: Offer): void {
  const { heap } = run.state;
  const [value, ...buffer] = channelCell(heap, offer.channel)?.buffer ?? [];
  changeChannel(heap, offer.channel, { buffer });
  completeReceive(run, offer, value);
  // Making room is how a semaphore is released.
  noteSignal(run.state, run.task);
}

/** Passes a value directly. In a cooperative program the task that was waiting goes on in its turn. */
export function handOver(run: Run, send: Offer, receive: Offer, waiting: Offer): void {
  completeReceive(run, receive, completeSend(run, send));
  noteSignal(run.state, run.task);
  if (run.world.cooperative) makeReady(run.state, run.state.edit(waiting.task));
}

export function makeReady(state: State, task: Task): void {
  task.status = "ready";
  state.moveToBack(task);
}

export function receiveZero(run: Run, offer: Offer): void {
  const { state } = run;
  const { operation } = offer.case;
  const task = wake(run, offer.task);
  const channel = channelCell(state.heap, offer.channel)?.identity;
  const closing = closingOf(state.heap, offer.channel);
  const at = channel && closing && !channel.made?.expression.internal && partyOn(task, operation.site, channel);
  const sighting = at && { at, taskName: task.name, channel, closer: closing.by, trace: state.trace };
  if (sighting && at.site.unchecked) run.incidents.push({ kind: "zero-used", ...sighting });
  completeReceive(
    run,
    offer,
    operation.kind === "receive" && operation.zero ? evaluate(run, operation.zero) : undefined,
    false,
  );
  if (sighting && !run.spin) run.spin = { kind: "spins", ...sighting };
}

export function receiveFromOutside(run: Run, offer: Offer): void {
  completeReceive(run, offer, unknown(run.state.heap, Origin.input));
}
