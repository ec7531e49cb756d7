import { basename } from "node:path";
import type { Finding, Party, Reading } from "../../model/finding.js";
import { type Place, positionOf } from "../../model/place.js";

export type Language = "go" | "typescript";

/**
 * The names that a finding's message may use: `channel`; `other`, the other party with its line, as in
 * "`walk` (line 12)"; and `line`, that line alone.
 */
export function namesOf(finding: Finding, { at, other }: Reading, language: Language): Record<string, string> {
  const channel = oneLine(at.site.subject ?? finding.channel.name);
  if (!other) return { channel };
  const line = lineOf(other.site, at.site.file.path);
  return { channel, line, other: `${nameOf(other, at, language)} (${line})` };
}

/** "line 12", or "walk.go, line 12" for a place outside the file that the message is shown in. */
export function lineOf(place: Place, shownIn: string): string {
  const line = `line ${String(positionOf(place).line)}`;
  return place.file.path === shownIn ? line : `${basename(place.file.path)}, ${line}`;
}

function nameOf(party: Party, reported: Party, language: Language): string {
  if (party.routine.name !== undefined) return `\`${party.routine.name}\``;
  const task = language === "go" ? "goroutine" : "task";
  if (party.task === reported.task) return `this ${task}`;
  return party.routine === reported.routine ? `another ${task}` : `a ${task}`;
}

/** A channel may be spelled as a call with a function literal among its arguments. */
function oneLine(spelling: string): string {
  return spelling.includes("\n") ? spelling.replace(/\(.*/s, "(…)").replace(/\s*\n\s*/g, "") : spelling;
}

/** Fills in a message's `{{placeholders}}`, as ESLint does. */
export function interpolate(template: string, data: Readonly<Record<string, string>> = {}): string {
  return template.replace(/\{\{(\w+)\}\}/g, (placeholder, name: string) => data[name] ?? placeholder);
}
