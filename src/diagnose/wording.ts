import { basename } from "node:path";
import type { Finding, Party, Reading } from "../model/finding.js";
import { type Place, positionOf, textOf } from "../model/place.js";

export type Language = "go" | "typescript";

/**
 * The names that a finding's message may use: `channel`; `other`, the other party with its line, as in
 * "`walk` (line 12)"; and `line`, that line alone.
 */
export function namesOf(finding: Finding, reading: Reading, language: Language): Record<string, string> {
  const { at, other } = reading;
  const channel = channelName(finding, reading);
  // Time or unseen code may be the other party, as when a context ends.
  if (!other) return { channel, other: "other code" };
  const line = lineOf((other.within ?? other).site, at.site.file.path);
  return { channel, line, other: `${nameOf(other, at, language)} (${line})` };
}

/** "line 12", or "walk.go, line 12" for a place outside the file that the message is shown in. */
export function lineOf(place: Place, shownIn: string): string {
  const line = `line ${String(positionOf(place).line)}`;
  return place.file.path === shownIn ? line : `${basename(place.file.path)}, ${line}`;
}

function nameOf(party: Party, reported: Party, language: Language): string {
  const { name } = (party.within ?? party).routine;
  // Code that is no function has a description, such as "the module".
  if (name !== undefined) return name.includes(" ") ? name : `\`${name}\``;
  const task = language === "go" ? "goroutine" : "task";
  if (party.task === reported.task) return `this ${task}`;
  return reported.spawn ? `another ${task}` : `a ${task}`;
}

/** As the code spells it at the report. A call, such as `lines(path)`, gives way to a plain name if there is one. */
export function channelName({ channel }: Finding, { at, other }: Reading): string {
  const { subject = channel.name } = at.site;
  // A channel that is never put in a variable is named after its class.
  const { made } = channel;
  // What an imported function returns may be the channel's owner.
  const variable =
    made && !other?.within && !textOf(made).startsWith(`new ${made.subject ?? ""}`) ? made.subject : undefined;
  const plain = [subject, variable, other?.site.subject].find((name) => name !== undefined && !name.includes("("));
  return plain ?? subject.replace(/\((?!\)).*\)/s, "(…)").replace(/\s*\n\s*/g, "");
}

export function firstLineOf(place: Place): string {
  return textOf(place).replace(/\r?\n.*/s, "");
}

/** Fills in a message's `{{placeholders}}`, as ESLint does. */
export function interpolate(template: string, data: Readonly<Record<string, string>> = {}): string {
  return template.replace(/\{\{(\w+)\}\}/g, (placeholder, name: string) => data[name] ?? placeholder);
}
