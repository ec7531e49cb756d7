import path from "node:path";
import { CLIENT } from "../../diagnose/witness/task-names.js";
import type { WitnessStep } from "../result.js";
import { printable, widthOf } from "../text.js";

/** For a report that goes to no terminal. */
export const WIDTH = 100;
const MAX_PLACE_WIDTH = 28;
const MAX_LANE_WIDTH = 32;
/** What the last lane always has for its text. The others run on to the right, since a row holds one step. */
const MIN_TEXT_WIDTH = 40;
const GAP = "  ";

/** A run as a table: time goes down, and each task has a column. No line is wider than `width`. */
export function witnessTable(steps: readonly WitnessStep[], width: number): string[] {
  const names = taskNames(steps);
  const tasks = [...names.keys()];
  const rows = steps.map((step) => ({ step, place: placeOf(step, Math.min(MAX_PLACE_WIDTH, Math.floor(width / 3))) }));
  const margin = Math.max(...rows.map(({ place }) => widthOf(place))) + GAP.length;
  const room = width - margin;
  const spare = room - Math.min(MIN_TEXT_WIDTH, Math.ceil(room * 0.7));
  const lanes = Math.min(tasks.length, Math.floor(spare / 2) + 1);
  const laneWidth = Math.min(MAX_LANE_WIDTH, Math.floor(spare / Math.max(1, lanes - 1)));
  const rule = "│".padEnd(laneWidth);

  const line = (place: string, lane: number, text: string): string =>
    pad(place, margin) + rule.repeat(lane) + clip(text, room - lane * laneWidth);

  // Tasks that find no room share the last lane, where each step says whose it is.
  const isShared = (lane: number): boolean => tasks.length > lanes && lane === lanes - 1;
  const titles = [...names.values()].slice(0, lanes).map((name, lane) => (isShared(lane) ? "the others" : name));
  const header = titles.slice(0, -1).every((title) => widthOf(title) < laneWidth)
    ? [
        line(
          "",
          0,
          titles
            .map((title) => pad(title, laneWidth))
            .join("")
            .trimEnd(),
        ),
      ]
    : titles.map((title, lane) => line("", lane, `┌ ${title}`));

  const body = rows.map(({ step, place }) => {
    const lane = Math.min(tasks.indexOf(step.task), lanes - 1);
    const action = printable(isShared(lane) ? `${names.get(step.task) ?? ""} ${step.action}` : step.action);
    const code = codeOf(step);
    return line(place, lane, code ? `${action}: ${code}` : action);
  });
  return [...header, ...body];
}

/** Empty where it would add nothing: a closing brace, or the line that makes the stream which a client reads. */
function codeOf({ text, taskName }: WitnessStep): string {
  const code = printable(text.replace(/\s+/g, " ").trim())
    .replace(/^if \((.*)\) \{$/, "$1")
    .replace(/ \{$/, "");
  return taskName !== CLIENT && /[^\s})]/.test(code) ? code : "";
}

/** In order of appearance. Tasks that share a name are numbered. */
function taskNames(steps: readonly WitnessStep[]): Map<number, string> {
  const tasks = [...new Map(steps.map(({ task, taskName }) => [task, printable(taskName)]))];
  return new Map(
    tasks.map(([task, name]) => {
      const namesakes = tasks.filter(([, other]) => other === name).map(([other]) => other);
      return [task, namesakes.length > 1 ? `${name} #${String(namesakes.indexOf(task) + 1)}` : name];
    }),
  );
}

function placeOf({ filePath, line }: WitnessStep, width: number): string {
  const suffix = `:${String(line)}`;
  return clip(printable(path.basename(filePath)), width - suffix.length) + suffix;
}

function pad(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - widthOf(text)));
}

function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  for (const character of text) {
    if (widthOf(kept + character) >= width) break;
    kept += character;
  }
  return `${kept}…`;
}
