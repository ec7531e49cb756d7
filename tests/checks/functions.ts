// Random functions for comparing the flow checks with the compiler.
import { Dice } from "../toolchain/oracle/dice.js";

export const DECLARATIONS = `
declare function fail(): never;
declare function check(value: unknown): asserts value;
function work(): void {}
function isMode(text: string): text is Mode { return text === "a"; }
type Mode = "a" | "b";
type Later = Promise<void>;
enum Level { Off = 0, None = 0, Low, High }
`;

const PARAMETERS =
  "flag: boolean, mode: Mode, text: string, level: Level, byte: 1 | 255, size: Mode | undefined = 'a', other?: Mode";
const HEADS = [
  "(…): number",
  "(…): number",
  "(…): number",
  "(…): number | undefined",
  "async (…): Promise<number>",
  "async (…): Promise<Later>",
  "async (…): Promise<Promise<number>>",
];
const CONDITIONS = [
  "flag",
  "flag",
  "flag",
  "true",
  "true",
  "false",
  "1",
  "!false",
  "flag || true",
  "flag && false",
  "isMode(text)",
  'mode === "a"',
];
const SIMPLE = [
  "work();",
  "work();",
  "throw new Error();",
  "fail();",
  "check(false);",
  "check(flag);",
  ";",
  "{ type Local = 1; }",
  "(() => { throw new Error(); })();",
  "var hoisted;",
];
const SWITCHES: [subject: string, cases: string[]][] = [
  ["mode", ['"a"', '"b"']],
  ["text", ['"a"', '"b"']],
  ["level", ["Level.None", "Level.Low", "Level.High"]],
  ["byte", ["0x01", "0xff"]],
  ["size", ['"a"', '"b"']],
  ["other", ['"a"', '"b"', "undefined"]],
  ["flag", ["true", "false"]],
];

/** Each is one line. */
export function generateFunctions(seed: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => {
    const dice = new Dice(`${seed}/${index}`);
    const head = dice.pick(HEADS);
    const result = head.includes("Later") ? "return;" : "return 1;";
    let labels = 0;

    const list = (depth: number, jumps: string[]): string =>
      Array.from({ length: dice.between(1, 2) }, () => statement(depth, jumps)).join(" ");

    function statement(depth: number, jumps: string[]): string {
      if (depth === 0 || dice.chance(30)) return dice.chance(40) ? result : dice.pick([...SIMPLE, ...jumps, ...jumps]);
      const block = (...more: string[]) => `{ ${list(depth - 1, [...jumps, ...more])} }`;
      const loop = () => block("break;", "continue;");
      const label = `label${labels++}`;
      return dice.pick([
        () => `if (${dice.pick(CONDITIONS)}) ${block()}`,
        () => `if (${dice.pick(CONDITIONS)}) ${block()} else ${block()}`,
        () => `while (${dice.pick(CONDITIONS)}) ${loop()}`,
        () => `do ${loop()} while (${dice.pick(CONDITIONS)});`,
        () => `for (${dice.pick([";;", "const item of [1]"])}) ${loop()}`,
        () => `${label}: ${block(`break ${label};`)}`,
        () => `${label}: for (;;) ${block(`break ${label};`, `continue ${label};`)}`,
        () => `try ${block()} catch ${block()}`,
        () => `try ${block()} finally ${block()}`,
        () => {
          const [subject, cases] = dice.pick(SWITCHES);
          const heads = [
            ...cases.filter(() => dice.chance(85)).map((value) => `case ${value}`),
            ...(dice.chance(25) ? ["default"] : []),
          ];
          return `switch (${subject}) { ${heads.map((each) => `${each}: ${list(depth - 1, [...jumps, "break;"])}`).join(" ")} }`;
        },
      ])();
    }

    return `export const f${index} = ${head.replace("…", PARAMETERS)} => { ${list(dice.between(1, 3), [])} };`;
  });
}
