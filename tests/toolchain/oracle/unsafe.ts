import type { Dice } from "./dice.js";
import {
  bodiesOf,
  close,
  deferClose,
  go,
  goIn,
  leave,
  locked,
  on,
  otherwise,
  range,
  receive,
  repeat,
  select,
  send,
  wait,
  type Planner,
  type Receive,
  type Resource,
  type Send,
  type Step,
} from "./plan.js";

/** A step, where it stands, and the channels that it can name. */
interface Spot {
  readonly step: Step;
  readonly list: Step[];
  readonly index: number;
  readonly channels: readonly Resource[];
}

function spotsOf(list: Step[], channels: readonly Resource[] = []): Spot[] {
  return list.flatMap((step, index) => {
    const declared = step.kind === "scope" ? step.resources : [];
    const inside = [...channels, ...declared.filter(({ kind }) => kind === "channel" || kind === "signal")];
    return [{ step, list, index, channels }, ...bodiesOf(step).flatMap((body) => spotsOf(body, inside))];
  });
}

const isSimple = ({ kind }: Step): boolean => ["send", "receive", "close", "wait"].includes(kind);

/** Each makes one slip at a spot, or gives false when it does not fit there. None unbalances a lock or a group. */
const MUTATIONS: Record<string, (spot: Spot, dice: Dice) => unknown> = {
  remove: ({ step, list, index }) => (isSimple(step) || step.kind === "range") && list.splice(index, 1),
  double: ({ step, list, index }) => isSimple(step) && list.splice(index, 0, { ...step }),
  swapWithPrevious: ({ step, list, index }) =>
    index > 0 && step.kind !== "return" && step.kind !== "forever" && list.splice(index - 1, 2, step, list[index - 1]),
  toggleDefer: ({ step }) => step.kind === "close" && Object.assign(step, { deferred: !step.deferred }),
  runInPlace: ({ step }) => step.kind === "go" && Object.assign(step, { kind: "call" }),
  runInBackground: ({ step, list, index }) => isSimple(step) && list.splice(index, 1, go(step)),
  miscount: ({ step }, dice) =>
    step.kind === "repeat" && Object.assign(step, { times: step.times + dice.pick([-1, 1]) }),
  dropGuard: ({ step, list, index }) => "guard" in step && list.splice(index, 1, ...step.body),
  dropArm: ({ step }, dice) =>
    step.kind === "select" && step.arms.length > 1 && step.arms.splice(dice.between(0, step.arms.length - 1), 1),
  stopWaiting: ({ step, list, index }) =>
    (step.kind === "send" || step.kind === "receive") && list.splice(index, 1, select(on(step), otherwise())),
  leaveEarly: ({ step }) => step.kind === "range" && step.body.length === 0 && step.body.push(leave()),
  addClose: ({ list, index, channels }, dice) =>
    channels.length > 0 && list.splice(index, 0, close(dice.pick(channels))),
  resize: ({ step, channels }, dice) =>
    step.kind === "send" &&
    channels.includes(step.channel) &&
    Object.assign(step.channel, {
      capacity: dice.pick(([0, 0, 1, 2, "nil"] as const).filter((size) => size !== step.channel.capacity)),
    }),
};

/** Makes one slip in a plan. The result may still be safe. */
export function mutate(plan: Step[], dice: Dice): Step[] {
  const spots = spotsOf(plan);
  for (;;) {
    // The kind is chosen first, or those that fit everywhere would crowd out the rest.
    const mutation = dice.pick(Object.values(MUTATIONS));
    if (spots.some(() => mutation(dice.pick(spots), dice) !== false)) return plan;
  }
}

/** A few tasks that trade values in matched pairs but in any order, so that some come out right. */
export function randomPlan(planner: Planner): Step[] {
  const { dice } = planner;
  const plan = (): Step[] => {
    const channels = Array.from({ length: dice.between(1, 3) }, () =>
      planner.channel(dice.chance(4) ? "nil" : undefined),
    );
    const [group, mutex] = [planner.make("group"), planner.make("mutex")];
    const tasks = Array.from({ length: dice.between(2, 4) }, (): Step[] => []);
    const add = (task: Step[], step: Step): unknown => task.splice(dice.between(0, task.length), 0, step);
    const vary = (operation: Send | Receive): Step =>
      dice.pick([
        operation,
        operation,
        operation,
        select(on(operation), otherwise()),
        select(on(operation), on(dice.pick([send, receive])(dice.pick(channels)))),
        locked(mutex, operation),
        repeat(2, operation),
      ]);

    for (let pairs = dice.between(1, 3); pairs > 0; pairs--) {
      const channel = dice.pick(channels);
      const sender = dice.pick(tasks);
      const receiver = dice.pick(tasks.filter((task) => task !== sender));
      add(sender, vary(send(channel)));
      add(receiver, dice.chance(20) ? range(channel) : vary(receive(channel)));
      if (dice.chance(35)) add(dice.chance(80) ? sender : receiver, dice.pick([close, deferClose])(channel));
    }

    const [own, ...others] = tasks;
    const starts = others
      .filter((task) => task.length > 0)
      .map((task) => (dice.chance(50) ? goIn(group, ...task) : go(...task)));
    if (starts.some((step) => "group" in step)) add(own, wait(group));
    return [...starts, ...own];
  };
  return [planner.scope(plan)];
}
