/**
 * A call as its users write it, such as `await ch.send(value)` or `yield* Queue.end(ch)`. It starts with `ch` for a
 * method and with an export of the module otherwise. The words `ch`, `value`, `capacity`, `error`, `signal` and
 * `callback` stand for arguments.
 */
export type Spelling = string;

/** What each key that describes behaviour may say. The first is the default. */
export const BEHAVIOURS = {
  /** What closing a closed channel does. */
  secondClose: ["harmless", "throws"],
  /** What sending on a closed channel does. A rejection counts as a throw. */
  lateSend: ["lost", "throws", "harmless"],
  /** What `receive` gives once the channel is closed and empty. `stops` ends the calling task or saga. */
  lateReceive: ["undefined", "null", "marker", "throws", "stops"],
  /** What a close does to sends that are still waiting. `late` treats them as sends on a closed channel. */
  waitingSends: ["delivered", "late", "lost"],
  /** What leaving a loop early does: nothing, a close, or a close after which sends are dropped harmlessly. */
  onBreak: ["stays-open", "closes", "drops"],
} as const;

export type Behaviour = { readonly [Key in keyof typeof BEHAVIOURS]: (typeof BEHAVIOURS)[Key][number] };

/** The keys that hold spellings. */
export const OPERATIONS = [
  "make",
  "send",
  /** Sends only if it need not wait, and gives whether it did. */
  "trySend",
  /** Gives the bare value. */
  "receive",
  /** Gives `{ value, done }`. */
  "next",
  /** Receives only if it need not wait. */
  "tryReceive",
  /** Receives until the close: `FOR_AWAIT`, or a call that takes a `callback`. */
  "iterate",
  "close",
  /** Ends the channel with an error that the consumer sees. */
  "fail",
] as const;

export type Operation = (typeof OPERATIONS)[number];

export const FOR_AWAIT = "for await (const value of ch)";

/** A kind of channel: one row of the table, or one entry of `settings.chanlint.channels`. */
export interface ChannelDescription extends Partial<Behaviour>, Partial<Readonly<Record<Operation, Many<Spelling>>>> {
  readonly name?: string;
  /**
   * The modules that export it. In `effect/*` the star is the first name of a spelling. A relative path matches any
   * import that ends in the same way. Leave it out for a class that is declared or imported anywhere.
   */
  readonly from?: Many<string>;
  readonly make: Many<Spelling>;
  readonly send: Many<Spelling>;
  /** How many values fit when `make` is not given a `capacity`. The default, `unbounded`, means that no send waits. */
  readonly capacity?: number | "unbounded";
  /** The types that mark a parameter as such a channel. By default, the classes in `make`. */
  readonly types?: Many<string>;
}

/** How a select is written. `select` is what `make` gives, and `result` what `wait` gives. */
export interface SelectSpellings {
  readonly make?: Spelling;
  readonly wait: Spelling;
  /** The two ways to have a default branch: a call of its own, or an option of `wait`. */
  readonly poll?: Spelling;
  readonly defaultOption?: string;
  /** The channel itself, when absent. */
  readonly receiveCase?: Spelling;
  readonly sendCase: string;
  readonly chose: string;
  readonly received: string;
}

/** A row of the table, which may say more than a user's description can. */
export interface Row extends ChannelDescription {
  readonly name: string;
  /** Its names are globals too. */
  readonly global?: boolean;
  /** The major version, where rows share a module. */
  readonly major?: number;
  /** The file of `runtime/js` whose exports stand for the module's, where spellings do not say enough. */
  readonly runtime?: string;
  /** The export that a closed channel gives, where `lateReceive` is `marker`. */
  readonly marker?: string;
  readonly select?: SelectSpellings;
  /** The exports that a poll gives when nothing is ready. */
  readonly notReady?: Many<string>;
  /** For a channel that the platform usually feeds: the member by which a program does so itself. */
  readonly producerEnd?: string;
}

/** A row with its defaults filled in. The first spelling of each operation is the usual one. */
export interface Library extends Behaviour, Readonly<Record<Operation, readonly Spelling[]>> {
  readonly name: string;
  readonly from: readonly string[];
  readonly capacity: number | "unbounded";
  readonly types: readonly string[];
  readonly global: boolean;
  readonly major: number | undefined;
  readonly runtime: string | undefined;
  readonly marker: string | undefined;
  readonly select: SelectSpellings | undefined;
  readonly notReady: readonly string[];
  readonly producerEnd: string | undefined;
}

type Many<Item> = Item | readonly Item[];

function listOf(items: Many<string> | undefined): readonly string[] {
  return typeof items === "string" ? [items] : (items ?? []);
}

export function completeRow(row: Row): Library {
  const make = listOf(row.make);
  return {
    name: row.name,
    from: listOf(row.from),
    make,
    send: listOf(row.send),
    trySend: listOf(row.trySend),
    receive: listOf(row.receive),
    next: listOf(row.next),
    tryReceive: listOf(row.tryReceive),
    iterate: listOf(row.iterate ?? FOR_AWAIT),
    close: listOf(row.close),
    fail: listOf(row.fail),
    capacity: row.capacity ?? "unbounded",
    types: row.types ? listOf(row.types) : make.flatMap((spelling) => /^new ([\w$.]+)/.exec(spelling)?.[1] ?? []),
    secondClose: row.secondClose ?? BEHAVIOURS.secondClose[0],
    lateSend: row.lateSend ?? BEHAVIOURS.lateSend[0],
    lateReceive: row.lateReceive ?? BEHAVIOURS.lateReceive[0],
    waitingSends: row.waitingSends ?? BEHAVIOURS.waitingSends[0],
    onBreak: row.onBreak ?? BEHAVIOURS.onBreak[0],
    global: row.global ?? false,
    major: row.major,
    runtime: row.runtime,
    marker: row.marker,
    select: row.select,
    notReady: listOf(row.notReady),
    producerEnd: row.producerEnd,
  };
}
