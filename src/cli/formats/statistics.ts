import type { Measures } from "../batch.js";
import { sum } from "../result.js";

/** The phases add up the time of all threads, so together they may exceed the wall time. */
export function statistics(files: number, batches: readonly Measures[], wallMilliseconds: number): string {
  const count = (key: keyof Measures["statistics"]): number => sum(batches, (batch) => batch.statistics[key]);
  const time = (key: keyof Measures["milliseconds"]): number => sum(batches, (batch) => batch.milliseconds[key]);
  const analysing = time("lower") + time("explore") + time("repair");
  const roots = count("rootsCompleted") + count("rootsInMiniature") + count("rootsCut");
  const rows: (readonly [label: string, value: string, share?: string])[] = [
    ["Files", String(files)],
    ["Channels", String(count("channels"))],
    ["Channels that escaped", ...share(count("escapedChannels"), count("channels"))],
    ["Roots explored to the end", ...share(count("rootsCompleted"), roots)],
    ["Roots explored in miniature", ...share(count("rootsInMiniature"), roots)],
    ["Roots cut by the budget", ...share(count("rootsCut"), roots)],
    ["Time to parse and run ESLint", seconds(sum(batches, (batch) => batch.totalMilliseconds) - analysing)],
    ["Time to lower", seconds(time("lower"))],
    ["Time to explore", seconds(time("explore"))],
    ["Time to check repairs", seconds(time("repair"))],
    ["Wall time", seconds(wallMilliseconds)],
  ];
  const lines = rows.map(([label, value, part = ""]) => `${label.padEnd(30)}${value.padStart(8)}${part.padStart(8)}`);
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}

function share(part: number, whole: number): [string, string] {
  return [String(part), whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : ""];
}

function seconds(milliseconds: number): string {
  return `${(Math.max(0, milliseconds) / 1000).toFixed(2)} s`;
}
