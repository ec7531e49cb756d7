import {
  call,
  close,
  defer,
  deferClose,
  forever,
  go,
  goIn,
  leave,
  locked,
  on,
  once,
  otherwise,
  range,
  rangeUntil,
  receive,
  repeat,
  select,
  send,
  wait,
  type Arm,
  type Planner,
  type Resource,
  type Step,
} from "./plan.js";

/**
 * Steps that, under every schedule, end without a panic and leave no goroutine blocked. They touch only resources of
 * their own, so `inner` may put another protocol at any point of this one.
 */
type Protocol = (planner: Planner, inner: () => Step[]) => Step[];

const few = ({ dice }: Planner): number => dice.between(1, 3);
const several = ({ dice }: Planner): number => dice.between(2, 3);
const stopper = (planner: Planner): Resource => planner.make(planner.dice.pick(["signal", "context"]));

/** In a loop, or written out. */
function times({ dice }: Planner, count: number, plan: () => Step[]): Step[] {
  return count > 1 && dice.chance(65) ? [repeat(count, ...plan())] : Array.from({ length: count }, plan).flat();
}

/** The body of a function that does the steps and then closes the channel. */
function closing({ dice }: Planner, channel: Resource, ...steps: Step[]): Step[] {
  return dice.pick([
    [deferClose(channel), ...steps],
    [defer(close(channel)), ...steps],
    [...steps, close(channel)],
  ]);
}

/** Reads the channel to its end. */
function drain({ dice }: Planner, channel: Resource): Step {
  return dice.chance(75) ? range(channel) : call(forever(select(on(receive(channel, "checked")))));
}

function producer(planner: Planner, channel: Resource, ...first: Step[]): Step {
  return go(...closing(planner, channel, ...first, ...times(planner, few(planner), () => [send(channel)])));
}

const PROTOCOLS: Record<string, Protocol> = {
  handOver(p, inner) {
    const [values, count] = [p.channel(), few(p)];
    const sends = times(p, count, () => [send(values)]);
    const receives = times(p, count, () => [receive(values, "printed")]);
    return p.dice.chance(50) ? [go(...inner(), ...sends), ...receives] : [go(...receives), ...inner(), ...sends];
  },
  stream(p, inner) {
    const values = p.channel();
    return [producer(p, values, ...inner()), drain(p, values)];
  },
  pipeline(p, inner) {
    const links = Array.from({ length: several(p) }, () => p.channel());
    const stages = links.slice(1).map((out, index) => go(...closing(p, out, range(links[index], send(out)))));
    return [producer(p, links[0]), ...stages, ...inner(), drain(p, links[links.length - 1])];
  },
  fanIn(p, inner) {
    const [values, senders] = [p.channel(), p.make("group")];
    const start = times(p, several(p), () => [goIn(senders, send(values))]);
    return [...start, go(...closing(p, values, wait(senders))), ...inner(), drain(p, values)];
  },
  gatherIntoBuffer(p, inner) {
    const count = several(p);
    const [values, senders] = [p.channel(count), p.make("group")];
    const start = times(p, count, () => [goIn(senders, send(values))]);
    return [...start, ...inner(), wait(senders), close(values), drain(p, values)];
  },
  pool(p) {
    const [jobs, results, workers] = [p.channel(), p.channel(), p.make("group")];
    const start = times(p, 2, () => [goIn(workers, range(jobs, send(results)))]);
    return [producer(p, jobs), ...start, go(wait(workers), close(results)), drain(p, results)];
  },
  feedWorkers(p, inner) {
    const [jobs, workers] = [p.channel(), p.make("group")];
    const start = times(p, p.dice.between(1, 2), () => [goIn(workers, drain(p, jobs))]);
    const feed = times(p, few(p), () => [send(jobs)]);
    return [...start, ...inner(), call(defer(wait(workers)), ...closing(p, jobs, ...feed))];
  },
  firstAnswerWithRoom(p, inner) {
    const count = several(p);
    const answers = p.channel(count - p.dice.between(0, 1));
    return [...times(p, count, () => [go(send(answers))]), ...inner(), receive(answers, "printed")];
  },
  firstAnswerOrDrop(p) {
    const answers = p.channel(1);
    return [...times(p, several(p), () => [go(select(on(send(answers)), otherwise()))]), receive(answers, "printed")];
  },
  firstAnswerStopsTheRest(p, inner) {
    const [answers, stop] = [p.channel(), stopper(p)];
    const start = times(p, several(p), () => [go(select(on(send(answers)), on(receive(stop))))]);
    return [call(...closing(p, stop, ...start, ...inner(), receive(answers, "printed")))];
  },
  endlessProducer(p, inner) {
    const [values, stop] = [p.channel(), stopper(p)];
    const produce = go(deferClose(values), forever(select(on(send(values)), on(receive(stop), leave()))));
    const take = times(p, few(p), () => [receive(values, "printed")]);
    return [produce, call(...closing(p, stop, ...take, ...inner()))];
  },
  server(p, inner) {
    const [requests, replies, stop, serving] = [p.channel(), p.channel(), stopper(p), p.make("group")];
    const reply = select(on(send(replies)), on(receive(stop), leave()));
    const serve = goIn(serving, forever(select(on(receive(requests, "printed"), reply), on(receive(stop), leave()))));
    const ask = times(p, few(p), () => [send(requests), receive(replies, "printed")]);
    return [serve, ...ask, ...inner(), close(stop), wait(serving)];
  },
  semaphore(p) {
    const [slots, workers] = [p.make("signal", p.dice.between(1, 2)), p.make("group")];
    const start = p.dice.chance(50)
      ? (): Step[] => [send(slots), goIn(workers, defer(receive(slots)))]
      : (): Step[] => [goIn(workers, send(slots), receive(slots))];
    return [...times(p, several(p), start), wait(workers)];
  },
  pingPong(p, inner) {
    const [ping, pong, count] = [p.channel(), p.channel(), few(p)];
    const answer = go(...times(p, count, () => [receive(ping), send(pong)]));
    return [answer, ...inner(), ...times(p, count, () => [send(ping), receive(pong)])];
  },
  closeOnce(p, inner) {
    const [finished, guard] = [p.make("signal"), p.make(p.dice.pick(["once", "flag"]))];
    return [...times(p, several(p), () => [go(once(guard, close(finished)))]), ...inner(), receive(finished)];
  },
  closeUnderLock(p) {
    const [finished, guard] = [p.make("signal"), p.make("mutex")];
    const finish = (): Step[] => [go(locked(guard, select(on(receive(finished)), otherwise(close(finished)))))];
    return [...times(p, several(p), finish), receive(finished)];
  },
  sendUnderLock(p, inner) {
    const [values, guard, count] = [p.channel(), p.make("mutex"), several(p)];
    const start = times(p, count, () => [go(locked(guard, send(values)))]);
    return [...start, ...inner(), ...times(p, count, () => [receive(values, "printed")]), locked(guard, close(values))];
  },
  broadcast(p, inner) {
    const [begin, waiters] = [stopper(p), p.make("group")];
    return [...times(p, several(p), () => [goIn(waiters, receive(begin))]), ...inner(), close(begin), wait(waiters)];
  },
  join(p, inner) {
    const finished = p.make("signal");
    return [go(...closing(p, finished, ...inner())), receive(finished)];
  },
  merge(p) {
    const channels = [p.channel(), p.channel()];
    return [...channels.map((channel) => producer(p, channel)), { kind: "merge", channels }];
  },
  selectEachSender(p, inner) {
    const channels = [p.channel(), p.channel()];
    const arms = (): Arm[] => [...channels, p.channel("nil")].map((channel) => on(receive(channel, "printed")));
    return [...channels.map((channel) => go(send(channel))), ...inner(), ...times(p, 2, () => [select(...arms())])];
  },
  emptyBuffer(p, inner) {
    const values = p.channel(few(p));
    const fill = times(p, few(p), () => [select(on(send(values)), otherwise())]);
    return [...fill, ...inner(), call(forever(select(on(receive(values, "printed")), otherwise(leave()))))];
  },
  sentinel(p, inner) {
    const values = p.channel();
    return [go(...times(p, few(p), () => [send(values, 1)]), ...inner(), send(values, -1)), rangeUntil(values, -1)];
  },
  stopEarlyThenDrain(p) {
    const values = p.channel();
    const produce = go(...closing(p, values, send(values, 1), send(values, 2), send(values, 3)));
    return [produce, rangeUntil(values, few(p)), p.dice.chance(50) ? drain(p, values) : go(drain(p, values))];
  },
  readPastTheEnd(p, inner) {
    const values = p.channel();
    return [producer(p, values), ...inner(), repeat(4, receive(values, "checked"))];
  },
};

/** One protocol, sometimes with a second one inside it, after it or beside it. */
export function safePlan(planner: Planner): Step[] {
  const { dice } = planner;
  const protocol = (inner: () => Step[] = () => []): Step =>
    planner.scope(() => dice.pick(Object.values(PROTOCOLS))(planner, inner));
  return dice.pick([
    () => [protocol()],
    () => [protocol()],
    () => [protocol(() => [protocol()])],
    () => [protocol(() => [protocol()])],
    () => [protocol(), protocol()],
    () => [go(protocol()), protocol()],
    () => [repeat(2, protocol())],
  ])();
}
