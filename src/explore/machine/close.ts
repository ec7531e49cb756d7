import type { Site } from "../../model/place.js";
import type { Ending } from "../../model/statement.js";
import type { Pause } from "../compile/instruction.js";
import { changeChannel, channelCell, enqueue, makeReady, offersOf, operand, wake, type Offer } from "./channels.js";
import { Heap, type ChannelIdentity } from "./heap.js";
import { noteSignal } from "./unjoined-work.js";
import { STOP, type Run } from "./run.js";
import { topFrame } from "./state.js";
import { partyOf, partyOn, record, type Action, type Fault } from "./trace.js";
import { raise } from "./unwind.js";
import { isKind, isNullish, type Reference, type Value } from "./value.js";

const ACTION_OF_ENDING: Record<Ending, Action> = { close: "closes", error: "fails it", cancel: "cancels" };

export function close(
  run: Run,
  id: number,
  { site, close: how, channel: variable }: Extract<Pause, { op: "close" }>,
): void {
  const { state } = run;
  const task = wake(run, id);
  const channel = operand(state.heap, task, variable);
  if (isNullish(channel)) {
    const at = partyOf(task, site);
    // A test that waits for unseen code may know that another task has made the channel by now.
    const mayBeMade = run.world.root.isTest && state.calledForeign && state.tasks.length > 1;
    if (!at || site.file.builtin || mayBeMade) throw STOP;
    raise(run, {
      kind: "fault",
      operation: "close",
      at,
      taskName: task.name,
      channel: undefined,
      closer: undefined,
      ending: "close",
      trace: state.trace,
    });
    return;
  }
  const { ending = "close" } = how;
  if (isKind(channel, "reference") && state.heap.get(channel).kind === "unknown") adopt(state.heap, channel);
  const cell = channelCell(state.heap, channel);
  if (cell?.closed && !how.repeatable) {
    raise(run, faultAt(run, "close", site, channel));
    return;
  }
  if (cell && !cell.closed) {
    if (how.flushes) flush(run, channel);
    run.task = task;
    task.justClosed = cell.identity;
    record(state, task, ACTION_OF_ENDING[ending], site, cell.identity);
    changeChannel(state.heap, channel, { closed: { by: partyOn(task, site, cell.identity), ending } });
  }
  if (ending !== "close") changeChannel(state.heap, channel, { buffer: [] });
  noteSignal(state, task);
  topFrame(task).line++;
}

/** An unknown channel that the run closes is known to be closed. */
function adopt(heap: Heap, channel: Reference): void {
  const identity: ChannelIdentity = { capacity: 0, guessed: true };
  heap.set(channel, {
    kind: "channel",
    identity,
    follows: undefined,
    buffer: [],
    closed: undefined,
    armed: false,
    escaped: true,
  });
}

function flush(run: Run, channel: Value): void {
  const { state } = run;
  for (const task of state.tasks.filter(({ status }) => status === "waiting")) {
    const send = offersOf(state.heap, task).find(
      (offer) => offer.channel === channel && offer.case.operation.kind === "send",
    );
    if (!send) continue;
    enqueue(run, send);
    makeReady(state, run.task);
  }
}

export function sendLate(run: Run, offer: Offer): void {
  const { operation } = offer.case;
  const task = wake(run, offer.task);
  const late = operation.kind === "send" ? operation.late : undefined;
  const fault = faultAt(run, "send", operation.site, offer.channel);
  if (late === undefined) {
    raise(run, fault);
    return;
  }
  if (late === "lost") run.incidents.push(fault);
  topFrame(task).line = offer.case.to.line;
}

function faultAt(run: Run, operation: Fault["operation"], site: Site, value: Value): Fault {
  const { state, task } = run;
  const cell = channelCell(state.heap, value);
  const at = cell && partyOn(task, site, cell.identity);
  if (!at || !cell.closed) throw STOP;
  const { by: closer, ending } = cell.closed;
  return {
    kind: "fault",
    operation,
    at,
    taskName: task.name,
    channel: cell.identity,
    closer,
    ending,
    isInevitable: !run.world.cooperative && task.justClosed === cell.identity,
    trace: state.trace,
  };
}
