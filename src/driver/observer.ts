import { channel, subscribe, unsubscribe } from "node:diagnostics_channel";
import type { ChannelFate, Finding, Statistics, Step } from "../model/finding.js";
import { positionOf } from "../model/place.js";
import type { Edit } from "../model/repair.js";
import type { Unit } from "../repairs/unit.js";

/**
 * ESLint's results hold only messages, so the rules tell the command the rest through this. Being named, it also
 * connects the command to another copy of the plugin that a user's configuration imports. It stays within one thread.
 */
const events = channel("eslint-plugin-chanlint");

type Phase = "load" | "lower" | "explore" | "repair";

/** The finding behind a message. */
interface Explanation {
  readonly certain: boolean;
  readonly witness: readonly Step[];
}

/** The repair that may be applied unasked for a message. Unlike ESLint's fix, it can be of another file. */
export interface BestRepair {
  readonly path: string;
  readonly edits: readonly Edit[];
  /** It could interfere with that of another message. */
  readonly isPostponed: boolean;
}

/** What tells one message from the others of its file. */
interface MessageKey {
  readonly ruleId: string | null;
  readonly line: number;
  readonly column: number;
}

type Event =
  | { readonly kind: "repair"; readonly path: string; readonly message: MessageKey; readonly repair: BestRepair }
  | { readonly kind: "finding"; readonly path: string; readonly message: MessageKey; readonly finding: Finding }
  | { readonly kind: "analysis"; readonly path: string; readonly unit: Pick<Unit, "analysis" | "listing"> }
  | { readonly kind: "time"; readonly phase: Phase; readonly milliseconds: number };

/** Plain data, which can be sent to another process. */
export interface FileStatistics extends Pick<Statistics, "roots"> {
  readonly path: string;
  readonly channels: readonly (Omit<ChannelFate, "site"> & { readonly line: number; readonly column: number })[];
}

export interface Observations {
  /** Absent unless witnesses were asked for. */
  explanationOf(path: string, message: MessageKey): Explanation | undefined;
  repairOf(path: string, message: MessageKey): BestRepair | undefined;
  /** Of each linted file that has channels, as it was last analysed. */
  readonly statistics: readonly FileStatistics[];
  /** `load` is reading and parsing the siblings of Go files. */
  readonly milliseconds: Readonly<Record<Phase, number>>;
  /** The models of the linted files, as text. Empty unless asked for. */
  readonly listings: ReadonlySet<string>;
}

/** Runs `lint`, which must lint in this thread, and gives its result with what the rules saw meanwhile. */
export async function observe<Result>(
  wanted: { readonly witnesses?: boolean; readonly programs?: boolean },
  lint: () => Promise<Result>,
): Promise<[Result, Observations]> {
  const explanations = new Map<string, Explanation>();
  const repairs = new Map<string, BestRepair>();
  const listings = new Set<string>();
  const files = new Map<string, FileStatistics>();
  const milliseconds = { load: 0, lower: 0, explore: 0, repair: 0 };
  const note = (published: unknown): void => {
    const event = published as Event;
    if (event.kind === "time") milliseconds[event.phase] += event.milliseconds;
    else if (event.kind === "repair") repairs.set(keyOf(event.path, event.message), event.repair);
    else if (event.kind === "analysis") {
      const { channels, roots } = event.unit.analysis.statistics;
      const places = channels.map(({ site, ...fate }) => ({ ...fate, ...positionOf(site) }));
      files.set(event.path, { path: event.path, roots, channels: places });
      if (wanted.programs) listings.add(event.unit.listing());
    } else if (wanted.witnesses) explanations.set(keyOf(event.path, event.message), explain(event.finding));
  };

  subscribe(events.name, note);
  const result = await lint().finally(() => unsubscribe(events.name, note));
  const explanationOf: Observations["explanationOf"] = (path, message) => explanations.get(keyOf(path, message));
  const repairOf: Observations["repairOf"] = (path, message) => repairs.get(keyOf(path, message));
  return [result, { explanationOf, repairOf, statistics: [...files.values()], milliseconds, listings }];
}

function keyOf(path: string, { ruleId, line, column }: MessageKey): string {
  return JSON.stringify([path, ruleId, line, column]);
}

/** Keeps only plain data, which can be sent to another process and does not hold on to the analysis. */
function explain(finding: Finding): Explanation {
  const witness = finding
    .witness()
    .map(({ place: { file, start, end }, ...step }) => ({ ...step, place: { file, start, end } }));
  return { certain: finding.certain, witness };
}

export function publish(event: Event): void {
  events.publish(event);
}

export function timed<Result>(phase: Phase, work: () => Result): Result {
  const began = performance.now();
  const result = work();
  publish({ kind: "time", phase, milliseconds: performance.now() - began });
  return result;
}
