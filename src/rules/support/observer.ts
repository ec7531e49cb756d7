import {
  BroadcastChannel,
  getEnvironmentData,
  receiveMessageOnPort,
  setEnvironmentData,
  threadId,
} from "node:worker_threads";
import type { Finding, Statistics, Step } from "../../model/finding.js";
import type { Place, SourceFile } from "../../model/place.js";
import type { Program } from "../../model/program.js";

/*
 * ESLint's results hold only messages. What else the command shows comes to it from the rules by a broadcast channel,
 * which reaches it from ESLint's worker threads as well as from its own. Workers inherit the request as environment data.
 */
const REQUEST = "eslint-plugin-chanlint";

export type Phase = "load" | "lower" | "explore" | "repair";

interface Request {
  /** The name of the broadcast channel. Each observing thread has its own. */
  readonly channel: string;
  /** Witnesses take a search of their own, so they are made only on request. */
  readonly witnesses: boolean;
}

/** The finding behind a message. */
export interface Explanation {
  readonly certain: boolean;
  readonly witness: readonly Step[];
}

/** What tells one message from the others of a run. */
export interface MessageKey {
  readonly ruleId: string | null;
  readonly line: number;
  readonly column: number;
}

export interface Observations {
  explanationOf(path: string, message: MessageKey): Explanation | undefined;
  /** The sum over packages and modules. One that several threads analysed counts once. */
  readonly statistics: Statistics;
  /** The sum over all threads. `load` is reading and parsing the siblings of Go files. */
  readonly milliseconds: Readonly<Record<Phase, number>>;
  /** By the absolute path of each file with channels that was linted in this thread. Empty unless asked for. */
  readonly programs: ReadonlyMap<string, Program>;
}

type Event =
  | { readonly kind: "explanation"; readonly key: string; readonly explanation: Explanation }
  | { readonly kind: "statistics"; readonly unit: string; readonly statistics: Statistics }
  | { readonly kind: "time"; readonly phase: Phase; readonly milliseconds: number };

let keptPrograms: Map<string, Program> | undefined;

/** Runs `lint`, and gives its result with what the rules saw meanwhile. A thread runs one at a time. */
export async function observe<Result>(
  wanted: { readonly witnesses?: boolean; readonly programs?: boolean },
  lint: () => Promise<Result>,
): Promise<[Result, Observations]> {
  const events: Event[] = [];
  const programs = new Map<string, Program>();
  const channel = `${REQUEST}:${String(threadId)}`;
  const inlet = new BroadcastChannel(channel);
  inlet.onmessage = (message) => events.push((message as { data: Event }).data);
  setEnvironmentData(REQUEST, { channel, witnesses: wanted.witnesses ?? false } satisfies Request);
  keptPrograms = wanted.programs ? programs : undefined;
  try {
    const result = await lint();
    for (let queued; (queued = receiveMessageOnPort(inlet as never));) events.push(queued.message as Event);
    return [result, summarise(events, programs)];
  } finally {
    setEnvironmentData(REQUEST, false);
    keptPrograms = undefined;
    inlet.close();
  }
}

function summarise(events: readonly Event[], programs: Observations["programs"]): Observations {
  const explanations = new Map<string, Explanation>();
  const units = new Map<string, Statistics>();
  const milliseconds = { load: 0, lower: 0, explore: 0, repair: 0 };
  for (const event of events) {
    if (event.kind === "explanation") explanations.set(event.key, event.explanation);
    else if (event.kind === "statistics") units.set(event.unit, event.statistics);
    else milliseconds[event.phase] += event.milliseconds;
  }
  const total = (key: keyof Statistics): number => [...units.values()].reduce((sum, unit) => sum + unit[key], 0);
  return {
    explanationOf: (path, message) => explanations.get(keyOf(path, message)),
    statistics: {
      channels: total("channels"),
      escapedChannels: total("escapedChannels"),
      rootsCompleted: total("rootsCompleted"),
      rootsCut: total("rootsCut"),
    },
    milliseconds,
    programs,
  };
}

function keyOf(path: string, { ruleId, line, column }: MessageKey): string {
  return JSON.stringify([path, ruleId, line, column]);
}

function request(): Request | false | undefined {
  return getEnvironmentData(REQUEST) as Request | false | undefined;
}

function publish(event: Event): void {
  const wanted = request();
  if (!wanted) return;
  const outlet = new BroadcastChannel(wanted.channel);
  outlet.postMessage(event);
  outlet.close();
}

export function publishFinding(path: string, message: MessageKey, finding: Finding): void {
  const wanted = request();
  if (!wanted || !wanted.witnesses) return;
  const witness = finding.witness().map((step) => ({ ...step, place: barePlace(step.place) }));
  publish({ kind: "explanation", key: keyOf(path, message), explanation: { certain: finding.certain, witness } });
}

/** A place may be a node or a site with more fields, not all of which can cross to another thread. */
function barePlace({ file, start, end }: Place): { file: SourceFile; start: number; end: number } {
  return { file, start, end };
}

/** `unit` names the package or module. Its latest figures replace the earlier ones. */
export function publishStatistics(unit: string, statistics: Statistics): void {
  publish({ kind: "statistics", unit, statistics });
}

export function publishProgram(path: string, program: Program): void {
  keptPrograms?.set(path, program);
}

export function timed<Result>(phase: Phase, work: () => Result): Result {
  const began = performance.now();
  const result = work();
  publish({ kind: "time", phase, milliseconds: performance.now() - began });
  return result;
}
