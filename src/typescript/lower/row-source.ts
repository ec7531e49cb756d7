import { BEHAVIOURS, FOR_AWAIT, type Library, type Operation, OPERATIONS } from "../libraries/library.js";
import { type CallPattern, patternsOf } from "../libraries/spelling.js";

/** A caller that tests a send's result says so in this position, past the arguments of any spelling. */
export const TESTED_ARGUMENT = 4;

const PARAMETERS = [...Array.from({ length: TESTED_ARGUMENT }, (_, index) => `a${String(index)}`), "isTested"];
const LITERALS = new Set(["true", "false", "null"]);

interface Overload {
  readonly operation: Operation;
  readonly pattern: CallPattern;
}

/**
 * Writes a row as a module of the runtime: the class `Described` with the row's methods, and a function for each of its
 * exports. Each hands its arguments to the operation of the same name in `channels.js`.
 */
export function sourceOfRow(library: Library): string {
  const groups = new Map<string, Overload[]>();
  for (const operation of OPERATIONS) {
    for (const pattern of patternsOf(library, operation)) {
      const key = `${String(pattern.isMethod)} ${pattern.path.join("$")}`;
      groups.set(key, [...(groups.get(key) ?? []), { operation, pattern }]);
    }
  }
  const methods: string[] = [];
  const functions: string[] = [];
  for (const overloads of groups.values()) {
    const [first] = overloads;
    if (!first) continue;
    const { isMethod, path, keyword } = first.pattern;
    const code = `(${PARAMETERS.join(", ")}) { ${bodyOf(overloads, keyword)} }`;
    const prefix = keyword === "await" ? "async " : "";
    if (!isMethod) functions.push(`export ${prefix}function ${exportNameOf(path)}${code}`);
    else if (path[0] === undefined) methods.push("$waiter() { return () => channels.receive(this); }");
    else methods.push(`${prefix}${path[0]}${code}`);
  }
  if (library.iterate.includes(FOR_AWAIT)) methods.push("$cursor() { return channels.cursor(this); }");
  const traits = {
    ...Object.fromEntries(Object.entries(library).filter(([key]) => key in BEHAVIOURS)),
    givesResults: library.next.length > 0,
  };
  const fallback = library.capacity === "unbounded" ? "Infinity" : String(library.capacity);
  return [
    'import * as channels from "./channels.js";',
    'import { Step } from "./generators.js";',
    "export class Described extends channels.Channel {",
    `constructor(capacity) { super(capacity ?? ${fallback}, ${JSON.stringify(traits)}); }`,
    ...methods,
    "}",
    ...functions,
  ].join("\n");
}

export function exportNameOf(path: readonly string[]): string {
  return ["", ...path].join("$");
}

/** `end()` closes and `end(error)` fails, so spellings that share a name are told apart by their arguments. */
function bodyOf(overloads: readonly Overload[], keyword: CallPattern["keyword"]): string {
  const guarded = overloads.map((overload) => ({
    overload,
    tests: overloads.length > 1 ? testsOf(overload.pattern) : [],
  }));
  const branches = guarded
    .toSorted((a, b) => b.tests.length - a.tests.length)
    .map(({ overload, tests }) => `if (${["true", ...tests].join(" && ")}) return ${actionOf(overload, keyword)};`);
  return keyword?.startsWith("yield") ? `return new Step((frame) => { ${branches.join(" ")} });` : branches.join(" ");
}

function testsOf(pattern: CallPattern): string[] {
  return pattern.arguments.flatMap((word, index) => {
    const given = `a${String(index)}`;
    return LITERALS.has(word) ? [`channels.isExactly(${given}, ${word})`] : word === "error" ? [given] : [];
  });
}

function actionOf({ operation, pattern }: Overload, keyword: CallPattern["keyword"]): string {
  const argument = (word: string): string => PARAMETERS[pattern.arguments.indexOf(word)] ?? "undefined";
  if (operation === "make") return `new Described(${argument("capacity")})`;
  const caller = keyword?.startsWith("yield") ? "frame" : `channels.abortable(${argument("signal")})`;
  const operand = argument(["value", "error", "callback"].find((word) => pattern.arguments.includes(word)) ?? "");
  return `channels.${operation}(${pattern.isMethod ? "this" : argument("ch")}, ${caller}, ${operand}, isTested)`;
}
