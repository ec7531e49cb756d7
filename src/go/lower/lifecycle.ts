import { typeNamedBy } from "../types/denote.js";
import type { Type, TypeEntity } from "../types/index.js";
import { indirect, isExported, receiverOf, underlying } from "../types/index.js";
import { ERROR } from "../types/type.js";
import { intersects, isChannel, signatureOf } from "./survey.js";
import type { Surveyed } from "./survey.js";

/** How callers are meant to use a type that owns channels, as far as its methods show. */
export interface Lifecycle {
  readonly constructor: Surveyed;
  readonly start: Surveyed | undefined;
  /** `start` is the worker itself, and does not return while it works. */
  readonly startBlocks: boolean;
  readonly stop: Surveyed;
  readonly operations: readonly Surveyed[];
  /** The channel fields that code other than the type's own uses or could use, and the methods that return a channel. */
  readonly sharedFields: readonly string[];
  readonly getters: readonly Surveyed[];
  /** Nothing suggests that a caller must do more than construct, start and stop. */
  readonly isSelfContained: boolean;
}

const START_NAME = /^(?:start|run|serve|loop|launch)$/i;
const STOP_NAME = /^(?:stop|close|shutdown|finish|quit|terminate|halt|destroy|dispose|cancel)$/i;
const CALL_DEPTH = 3;
/** The life of a larger object is too long to explore. */
const MAX_METHODS = 60;

/** What a function does to the object, with the methods that it calls. */
interface Conduct {
  readonly reached: ReadonlySet<Surveyed>;
  readonly ends: boolean;
  readonly sends: boolean;
  readonly receives: boolean;
  readonly waits: boolean;
  readonly spawns: boolean;
  readonly serves: boolean;
}

export function findLifecycles(functions: readonly Surveyed[], makers: ReadonlySet<Surveyed>): Lifecycle[] {
  const own = functions.filter(({ entity }) => !entity.scope.file.isTest);
  const methods = groupBy(own, ({ entity }) => [receiverOf(entity.decl)?.name?.name]);
  const constructors = groupBy([...makers], (maker) => [constructedBy(maker)]);
  const users = groupBy(constructors.size > 0 ? own : [], membersUsedBy);
  // Many types have a `done` or a `quit`, and a method most likely means its own.
  const channelNames = new Set([...constructors.keys()].flatMap((type) => channelsOf(typeNamedBy(type, []))));
  const borrowers = groupBy(constructors.size > 0 ? own : [], (user) =>
    membersUsedBy(user).filter((key) => channelNames.has(key) && !channelsOf(receiverTypeOf(user)).includes(key)),
  );
  return [...constructors].flatMap(([type, candidates]) => {
    // One that wraps another is the one that callers are meant to use.
    const outermost = candidates.filter(({ key }) => !candidates.some(({ calls }) => calls.includes(key)));
    const constructor = outermost.find(({ key }) => isExported(key)) ?? outermost[0];
    const family = new Family(type, methods.get(type.name) ?? [], candidates, users, borrowers);
    return (constructor && family.lifecycleFrom(constructor)) ?? [];
  });
}

function groupBy<Key>(
  functions: readonly Surveyed[],
  keysOf: (each: Surveyed) => Iterable<Key | undefined>,
): Map<Key, Surveyed[]> {
  const groups = new Map<Key, Surveyed[]>();
  for (const each of functions) {
    for (const key of keysOf(each)) {
      if (key === undefined) continue;
      const group = groups.get(key);
      if (group) group.push(each);
      else groups.set(key, [each]);
    }
  }
  return groups;
}

function membersUsedBy({ calls, passes, closes, sends, receives }: Surveyed): string[] {
  return [...calls, ...passes, ...closes, ...sends, ...receives];
}

/** The struct that a function returns, as itself or as the only candidate behind an interface. */
function constructedBy(maker: Surveyed): TypeEntity | undefined {
  const { pkg } = maker.entity.scope;
  const [first] = maker.entity.decl.recv ? [] : signatureOf(maker).results;
  if (!first || first === ERROR) return undefined;
  const built = (): Type[] => [...new Set(maker.builds)].map((name) => typeNamedBy(pkg.lookup(name), []));
  const types = underlying(first).kind === "interface" ? built() : [indirect(first)];
  const [owner, another] = types.filter((type) => channelsOf(type).length > 0);
  return owner?.kind === "named" && owner.entity.scope.pkg === pkg && !another ? owner.entity : undefined;
}

/** The channel fields of a struct, as summaries spell them. */
function channelsOf(type: Type): string[] {
  const struct = underlying(type);
  return struct.kind === "struct"
    ? struct.fields.filter((field) => isChannel(field.type)).map(({ name }) => `.${name}`)
    : [];
}

function receiverTypeOf({ entity }: Surveyed): Type {
  const name = receiverOf(entity.decl)?.name;
  return typeNamedBy(name && entity.scope.pkg.lookup(name.name), []);
}

/** A struct type with its methods and constructors. */
class Family {
  private readonly channels: ReadonlySet<string>;
  private readonly methodsByKey: ReadonlyMap<string, Surveyed>;

  constructor(
    type: TypeEntity,
    private readonly methods: readonly Surveyed[],
    private readonly constructors: readonly Surveyed[],
    private readonly users: ReadonlyMap<string, readonly Surveyed[]>,
    /** The users of each member that have no channel of that name themselves. */
    private readonly borrowers: ReadonlyMap<string, readonly Surveyed[]>,
  ) {
    this.channels = new Set(channelsOf(typeNamedBy(type, [])));
    this.methodsByKey = new Map([...methods, ...constructors].map((each) => [each.key, each]));
  }

  lifecycleFrom(constructor: Surveyed): Lifecycle | undefined {
    if (this.methods.length > MAX_METHODS) return undefined;
    const construction = this.conductOf(constructor);
    const conducts = new Map(this.entryPoints().map((method) => [method, this.conductOf(method)]));
    const having = (test: (conduct: Conduct, method: Surveyed) => boolean): Surveyed[] =>
      [...conducts].filter(([method, conduct]) => test(conduct, method)).map(([method]) => method);

    const stops = having(({ ends, sends, waits, spawns, serves }, method) =>
      STOP_NAME.test(method.entity.name)
        ? ends || sends || waits
        : ends && !spawns && !serves && !sends && !method.makes && signatureOf(method).parameters.length === 0,
    );
    const stop = choose(stops, STOP_NAME);
    if (!stop) return undefined;
    const workers = having(({ spawns, serves }, method) => (spawns || serves) && !stops.includes(method));
    const starts = workers.filter((method) => !construction.reached.has(method));
    const start = choose(starts, START_NAME, !construction.spawns);
    const startBlocks = start !== undefined && !start.spawns && conducts.get(start)?.serves === true;
    const operations = having(
      ({ ends, sends, receives }, method) =>
        (sends || receives) &&
        !ends &&
        method !== start &&
        !stops.includes(method) &&
        !construction.reached.has(method),
    );
    const sharedFields = [...this.channels].filter((key) => this.isShared(key)).map((key) => key.slice(1));
    const getters = this.methods.filter((method) => signatureOf(method).results.some(isChannelOrIterator));

    const isRunning = start ? START_NAME.test(start.entity.name) && !startBlocks : construction.spawns;
    const isSelfContained =
      isRunning &&
      STOP_NAME.test(stop.entity.name) &&
      having(({ ends, spawns }, method) => ends && !spawns && method !== stop).length === 0 &&
      stops.length === 1 &&
      starts.length === (start ? 1 : 0) &&
      sharedFields.length + getters.length === 0 &&
      operations.every((method) => conducts.get(method)?.sends);
    return { constructor, start, startBlocks, stop, operations, sharedFields, getters, isSelfContained };
  }

  /** The methods that are there for others to call. */
  private entryPoints(): Surveyed[] {
    return this.methods.filter((method) => {
      const callers = this.users.get(method.key) ?? [];
      return isExported(method.entity.name) || callers.length === 0 || callers.some((each) => this.isStranger(each));
    });
  }

  private isStranger(user: Surveyed): boolean {
    return this.methodsByKey.get(user.key) !== user && !this.constructors.includes(user);
  }

  private isShared(key: string): boolean {
    return isExported(key.slice(1)) || (this.borrowers.get(key) ?? []).some((user) => this.isStranger(user));
  }

  private conductOf(entry: Surveyed): Conduct {
    const reached = new Set([entry]);
    for (let depth = 0; depth < CALL_DEPTH; depth++) {
      for (const key of [...reached].flatMap(({ calls, passes }) => [...calls, ...passes])) {
        const callee = this.methodsByKey.get(key);
        if (callee) reached.add(callee);
      }
    }
    const some = (test: (each: Surveyed) => boolean): boolean => [...reached].some(test);
    const receivesOwn = ({ receives }: Surveyed): boolean => intersects(receives, this.channels);
    return {
      reached,
      ends: some(({ closes, calls }) => intersects(closes, this.channels) || calls.includes(".cancel")),
      sends: some(({ sends }) => intersects(sends, this.channels)),
      receives: some(receivesOwn),
      waits: some((each) => each.calls.includes(".Wait") || receivesOwn(each)),
      spawns: some(({ spawns, calls }) => spawns || calls.includes(".Go")),
      serves: some((each) => each.loops && receivesOwn(each)),
    };
  }
}

/** The one with a conventional name or, if that is allowed, the only one. */
function choose(candidates: readonly Surveyed[], convention: RegExp, byConduct = true): Surveyed | undefined {
  const conventional = candidates.find(({ entity }) => convention.test(entity.name));
  return conventional ?? (byConduct && candidates.length === 1 ? candidates[0] : undefined);
}

function isChannelOrIterator(type: Type): boolean {
  return isChannel(type) || underlying(type).kind === "function";
}
