import type { FileStatistics } from "../../driver/observer.js";
import type { ChannelFate, Coverage } from "../../model/finding.js";
import type { Measures, Outcome } from "../batch.js";
import type { Options } from "../options.js";
import { sum } from "../result.js";
import { displayPath, printable } from "../text.js";

type Fate = ChannelFate["fate"];
type Listed = FileStatistics["channels"][number] & { readonly path: string };

const FATES: readonly (readonly [Fate, label: string])[] = [
  ["explored", "fully explored"],
  ["partly", "partly explored"],
  ["unseen", "left to unseen code"],
  ["unreached", "never reached"],
];

/** The phases add up the time of all processes, so together they may exceed the wall time. */
export function statistics(
  outcomes: readonly Outcome[],
  wallMilliseconds: number,
  { explain, cache }: Options,
): string {
  const batches = outcomes.flatMap(({ measures }) => measures ?? []);
  const files = sum(outcomes, ({ results }) => results.length);
  const reused = sum(outcomes, ({ results, isCached }) => (isCached ? results.length : 0));
  const all = batches.flatMap((batch) => batch.statistics);
  const channels = all.flatMap(({ path, channels }) => channels.map((channel) => ({ path, ...channel })));
  const made = channels.filter(({ isMade }) => isMade);
  const rootCount = sum(all, (file) => sum(Object.values(file.roots), (count) => count));
  const roots = (coverage: Coverage): [string, string] =>
    share(
      sum(all, (file) => file.roots[coverage]),
      rootCount,
    );
  const fated = (fate: Fate): Listed[] => channels.filter((channel) => channel.fate === fate);
  const time = (key: keyof Measures["milliseconds"]): number => sum(batches, (batch) => batch.milliseconds[key]);
  const analysing = time("lower") + time("explore") + time("repair");
  const rows: (readonly [label: string, value: string, share?: string])[] = [
    ["Files", String(files)],
    ...(cache ? [["Files from the cache", ...share(reused, files)] as const] : []),
    ["Channels", String(made.length)],
    ["Channels that escaped", ...share(made.filter(({ hasEscaped }) => hasEscaped).length, made.length)],
    ["Roots explored to the end", ...roots("complete")],
    ["Roots explored in miniature", ...roots("miniature")],
    ["Roots cut by the budget", ...roots("cut")],
    ["Roots abandoned at a bound", ...roots("abandoned")],
    ["Roots that made no channel", ...roots("empty")],
    ["Channels declared", String(channels.length)],
    ...FATES.map(([fate, label]) => [`  ${label}`, ...share(fated(fate).length, channels.length)] as const),
    ["Time to parse and run ESLint", seconds(sum(batches, (batch) => batch.totalMilliseconds) - analysing)],
    ["Time to lower", seconds(time("lower"))],
    ["Time to explore", seconds(time("explore"))],
    ["Time to check repairs", seconds(time("repair"))],
    ["Wall time", seconds(wallMilliseconds)],
  ];
  const lines = rows.map(([label, value, part = ""]) => `${label.padEnd(30)}${value.padStart(8)}${part.padStart(8)}`);
  const lists = explain ? FATES.slice(1).flatMap(([fate, label]) => listOf(label, fated(fate))) : [];
  return [...lines, ...lists].map((line) => `${line.trimEnd()}\n`).join("");
}

function listOf(label: string, channels: readonly Listed[]): string[] {
  const rows = channels
    .toSorted((a, b) => (a.path === b.path ? a.line - b.line || a.column - b.column : a.path < b.path ? -1 : 1))
    .map(({ path, line, column, reason = "" }) =>
      printable(`  ${displayPath(path)}:${String(line)}:${String(column)}  ${reason}`),
    );
  return rows.length > 0 ? ["", `Channels ${label}:`, ...rows] : [];
}

function share(part: number, whole: number): [string, string] {
  return [String(part), whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : ""];
}

function seconds(milliseconds: number): string {
  return `${(Math.max(0, milliseconds) / 1000).toFixed(2)} s`;
}
