import { basename } from "node:path";
import type { Cause, Finding, Party, Reading } from "../model/finding.js";
import { type Place, placeKey, positionOf, type Site, textOf } from "../model/place.js";

export type Language = "go" | "typescript";

/**
 * The names that a finding's message may use: `channel`; `stream`, the same in backticks, or "this stream" where it is
 * made and has no name; `other`, the other party with its line, as in
 * "`walk` (line 12)"; and `line`, that line alone.
 */
export function namesOf(finding: Finding, reading: Reading, language: Language): Record<string, string> {
  const { at, other } = reading;
  const channel = channelName(finding, reading);
  const { made } = finding.channel;
  const isNameless = made !== undefined && placeKey(made) === placeKey(at.site) && variableOf(made) === undefined;
  const stream = isNameless ? "this stream" : `\`${channel}\``;
  // Time or unseen code may be the other party, as when a context ends.
  if (!other) return { channel, stream, other: "other code" };
  const line = lineOf((other.within ?? other).site, at.site.file.path);
  return { channel, stream, line, other: `${nameOf(other, at, language)} (${line})` };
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

/** Causes whose other party is at an operation on some other channel. */
const ABOUT_ANOTHER_CHANNEL: readonly Cause[] = ["structure", "cycle", "partner-waits", "unanswered"];

/** As the code spells it at the report. A call, such as `lines(path)`, gives way to a plain name if there is one. */
export function channelName({ channel }: Finding, { at, other, cause }: Reading): string {
  const { subject = channel.name } = at.site;
  const atOther = ABOUT_ANOTHER_CHANNEL.includes(cause) ? undefined : other?.site.subject;
  // What an imported function returns may be the channel's owner.
  const elsewhere = other?.within ? [] : [variableOf(channel.made), atOther];
  const plain = [subject, ...elsewhere].find((name) => name !== undefined && !name.endsWith(")"));
  return (plain ?? subject.replace(/\((?!\)).*\)/s, "(…)")).replace(/\s*\n\s*/g, "");
}

/** The front end names a channel that is never put in a variable after its class. */
function variableOf(made: Site | undefined): string | undefined {
  return made && !textOf(made).startsWith(`new ${made.subject ?? ""}`) ? made.subject : undefined;
}

export function firstLineOf(place: Place): string {
  return textOf(place).replace(/\r?\n.*/s, "");
}

/** Fills in a message's `{{placeholders}}`, as ESLint does. */
export function interpolate(template: string, data: Readonly<Record<string, string>> = {}): string {
  return template.replace(/\{\{(\w+)\}\}/g, (placeholder, name: string) => data[name] ?? placeholder);
}
