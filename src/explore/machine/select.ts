import { FREE, DOUBLE_GUESS } from "../compile/arm-costs.js";
import type { Communication } from "../compile/instruction.js";
import * as channels from "./channels.js";
import { channelCell, closingOf, lineageOf, type Offer } from "./channels.js";
import { sendLate } from "./close.js";
import { evaluate } from "./evaluate.js";
import { Origin, type Heap } from "./heap.js";
import { noteWaking } from "./unjoined-work.js";
import type { Move, Run } from "./run.js";
import { currentLine, ROOT_TASK, topFrame, type State, type Task } from "./state.js";
import { record } from "./trace.js";
import { unknown } from "./unknown.js";
import { isNullish } from "./value.js";

/** The moves of some tasks, by what they wait for. */
export class Moves {
  /** Need nothing but the tasks of the run. */
  readonly internal: Move[] = [];
  /** Cases of a select that a timer or unseen code can make ready at any moment. */
  readonly external: Move[] = [];
  /** Wait for time or for unseen code alone, and so come after whatever the other tasks can do. */
  readonly idle: Move[] = [];
  /** One of them receives from a closed channel in a loop. */
  maySpin = false;
}

export interface Waiter {
  readonly offer: Offer;
  readonly parked: boolean;
}

function move(apply: Move["apply"], cost = FREE): Move {
  return { cost, apply };
}

/**
 * Adds the moves of a task at a select. A hand-over between two waiting tasks is listed for the sender alone, unless
 * the receiver is arriving just now.
 */
export function addSelectMoves(
  state: State,
  task: Task,
  select: Communication,
  waiters: readonly Waiter[],
  moves: Moves,
): void {
  const { heap } = state;
  const isLone = select.cases.length === 1 && !select.default;
  let isSureToProceed = false;
  let isReady = false;
  const timeouts: Move[] = [];
  for (const offer of channels.offersOf(heap, task)) {
    if (isNullish(offer.channel)) continue;
    const isSend = offer.case.operation.kind === "send";
    const partners = waiters.filter(
      ({ offer: other }) =>
        other.channel === offer.channel &&
        other.task !== task.id &&
        !other.select.default &&
        (other.case.operation.kind === "send") !== isSend,
    );
    const own = isSend ? sendAtOnce(heap, offer, partners) : receiveAtOnce(heap, offer);
    if (own) {
      moves.internal.push(own);
      moves.maySpin ||=
        !isSend && currentLine(topFrame(task)).repeating && closingOf(heap, offer.channel) !== undefined;
      isSureToProceed = isReady = true;
      continue;
    }
    const isUnbuffered = channelCell(heap, offer.channel)?.identity.capacity === 0;
    for (const { offer: other, parked } of isUnbuffered ? partners : []) {
      isSureToProceed ||= parked;
      if (isSend)
        moves.internal.push(
          move((run) => {
            channels.handOver(run, offer, other, other);
          }),
        );
      else if (select.default || task.status === "running")
        moves.internal.push(
          move((run) => {
            channels.handOver(run, other, offer, other);
          }),
        );
    }
    const outside = outsideMoves(heap, offer, isLone);
    const { operation } = offer.case;
    const isMoreWork = task.id !== ROOT_TASK && operation.kind === "receive" && operation.draining === true;
    if (isLone) moves.idle.push(...(isMoreWork ? outside.map(unprompted) : outside));
    else if (channelCell(heap, offer.channel)?.identity.made?.expression.clock === "timer") timeouts.push(...outside);
    else moves.external.push(...(isLostPrivate(heap, offer) ? outside.map(unprompted) : outside));
  }
  // A timeout seldom wins over a case that is ready at once.
  moves.external.push(...(isReady ? timeouts.map(unprompted) : timeouts));
  if (select.default && !isSureToProceed) moves.internal.push(takeDefault(task.id, select.default));
}

function unprompted(move: Move): Move {
  return { ...move, isUnprompted: true };
}

function isLostPrivate(heap: Heap, { channel, case: { operation } }: Offer): boolean {
  const operand = operation.channel;
  return operand.kind === "field" && operand.owner?.isPrivate?.(operand.name) === true && !channelCell(heap, channel);
}

function sendAtOnce(heap: Heap, offer: Offer, receivers: readonly Waiter[]): Move | undefined {
  const cell = channelCell(heap, offer.channel);
  if (cell?.closed)
    return move((run) => {
      sendLate(run, offer);
    });
  if (!cell || cell.buffer.length >= cell.identity.capacity) return undefined;
  const first = cell.buffer.length === 0 ? receivers.find(({ parked }) => parked)?.offer : undefined;
  return move((run) => {
    if (first) channels.handOver(run, offer, first, first);
    else channels.enqueue(run, offer);
  });
}

function receiveAtOnce(heap: Heap, offer: Offer): Move | undefined {
  if (channelCell(heap, offer.channel)?.buffer.length)
    return move((run) => {
      channels.dequeue(run, offer);
    });
  return (
    closingOf(heap, offer.channel) &&
    move((run) => {
      channels.receiveZero(run, offer);
    })
  );
}

function takeDefault(id: number, { site, to }: NonNullable<Communication["default"]>): Move {
  return move((run) => {
    const task = channels.wake(run, id);
    task.justClosed = undefined;
    if (!site.file.builtin) record(run.state, task, "takes the default", site);
    topFrame(task).line = to.line;
  });
}

/** What a clock or unseen code can do for a case that the run's own tasks leave waiting. */
function outsideMoves(heap: Heap, offer: Offer, isLone: boolean): Move[] {
  const cell = channelCell(heap, offer.channel);
  const made = cell?.identity.made?.expression;
  const clock = made?.clock;
  const { operation } = offer.case;
  // Unseen code could reset a timer of the runtime's, and no finding should rest on that.
  const isOutside = !cell || (cell.escaped && !(clock && made.internal));
  // That unseen code will act on a channel of ours is a guess, unless the task can do nothing but wait for it.
  const cost = cell && !isLone && !made?.internal ? DOUBLE_GUESS : FREE;
  if (operation.kind === "send") return isOutside ? [move((run) => channels.completeSend(run, offer), cost)] : [];
  if (cell?.armed && clock !== "expiry")
    return [
      move((run) => {
        tick(run, offer, clock === "ticker");
      }),
    ];
  const expiring = lineageOf(heap, offer.channel).find((each, generation) => {
    const ancestor = channelCell(heap, each);
    return ancestor?.identity.made?.expression.clock === "expiry" || (generation > 0 && (ancestor?.escaped ?? true));
  });
  if (expiring) {
    return [
      move((run) => {
        const source = channelCell(heap, expiring) ? expiring : offer.channel;
        channels.changeChannel(run.state.heap, source, { closed: { by: undefined, ending: "close" } });
        channels.receiveZero(run, offer);
        run.state.hasTimedOut = true;
      }),
    ];
  }
  if (!isOutside) return [];
  const receive = move((run) => {
    channels.receiveFromOutside(run, offer);
  }, cost);
  return operation.ok
    ? [
        move((run) => {
          endFromOutside(run, offer);
        }, cost),
        receive,
      ]
    : [receive];
}

function tick(run: Run, offer: Offer, staysArmed: boolean): void {
  channels.changeChannel(run.state.heap, offer.channel, { armed: staysArmed });
  channels.completeReceive(run, offer, unknown(run.state.heap, Origin.input));
  noteWaking(run.state, run.task, true);
  run.state.hasTimedOut ||= !staysArmed && offer.select.cases.length > 1;
}

function endFromOutside(run: Run, offer: Offer): void {
  const { operation } = offer.case;
  channels.wake(run, offer.task);
  run.state.guessedLength = true;
  channels.completeReceive(
    run,
    offer,
    operation.kind === "receive" && operation.zero ? evaluate(run, operation.zero) : undefined,
    false,
  );
}
