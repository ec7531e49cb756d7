// Typed programs that compute a result, for telling whether a repair keeps it. The protocols are in shapes.ts.
import { Dice } from "../../toolchain/oracle/dice.js";
import { SHAPES } from "./shapes.js";

export const INPUTS = [0, 1, 2, 3];

/** For each input it logs one line: the input, the result, a bar, and the effects that it had in their order. */
export interface Computing {
  /** The same name always gives the same program. */
  name: string;
  /** With one slip, which shows for some inputs or for all. */
  source: string;
  /** The same program without the slip. */
  intended: string;
}

/** Each is declared in the programs that name it. */
const HELPERS = {
  Chan: 'import { Chan } from "ts-chan";',
  PassThrough: 'import { PassThrough } from "node:stream";',
  check: 'function check(input: number, bad: number): void {\n  if (input === bad) throw new Error("bad input");\n}',
  pause:
    "function pause(ticks: number): Promise<void> {\n  return new Promise((resolve) => setTimeout(resolve, ticks));\n}",
};

/** The pieces that a shape is built from. `chosen` is the number of the slip to make, or 0 for none. */
export class Kit {
  /** How many slips the shape has offered. */
  slips = 0;

  constructor(
    readonly dice: Dice,
    private readonly chosen: number,
  ) {}

  /** Offers a slip, and tells whether it is the one to make. */
  slip(): boolean {
    return ++this.slips === this.chosen;
  }

  /** A number that differs each time, and that is wrong if it is computed late, early or twice. */
  operand(): { setUp: string; value: string; after: string } {
    const [start, step] = [this.dice.between(1, 9), this.dice.between(1, 4)];
    return this.dice.pick([
      { setUp: `let last = ${start};\nconst next = () => (last += ${step});`, value: "next()", after: "" },
      { setUp: `let level = ${start};`, value: "level", after: `level += ${step};` },
      { setUp: `const queue = [${start}, 2, 3, 5, 8, 13];`, value: "queue[0]", after: "queue.shift();" },
      { setUp: `const state = { level: ${start} };`, value: "state.level", after: "state.level++;" },
      { setUp: `const big = ${start}n;`, value: "Number(big)", after: "" },
      { setUp: "", value: String(start), after: "" },
    ]);
  }

  /** Declares `items`, which holds as many numbers as the input says. Only some kinds have `map` and `length`. */
  items(): string {
    const list = `[3, 5, ${this.dice.between(6, 20)}].slice(0, input)`;
    return this.dice.pick([
      `const items = ${list};`,
      `const items: readonly number[] = ${list};`,
      `const items = new Set(${list});`,
      `const gather = () => new Set(${list});\nconst items = gather();`,
      `const items = new Uint8Array(${list});`,
    ]);
  }

  /** An effect, or nothing. */
  effect(): string {
    const label = this.dice.between(10, 99);
    return this.dice.chance(60) ? `log.push(${label});` : "";
  }

  /** A test that holds for one of the inputs. */
  rarely(): string {
    return `input === ${this.dice.between(0, 3)}`;
  }

  /** Throws for one of the inputs. */
  failure(): string {
    const bad = this.dice.between(0, 3);
    return this.dice.pick([`check(input, ${bad});`, `if (input === ${bad}) throw new Error("bad input");`]);
  }

  /** Adds up a stream into `total`. */
  sum(stream: string): string {
    return `for await (const value of ${stream}) total += value;`;
  }
}

/** Two spaces for each open bracket that ends a line. */
function indented(code: string): string {
  let depth = 0;
  const lines = code
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return lines
    .map((line) => {
      if (line.startsWith("}")) depth--;
      const placed = "  ".repeat(depth) + line;
      if (line.endsWith("{")) depth++;
      return placed;
    })
    .join("\n");
}

function write(name: string, chosen: number): { text: string; slips: number } {
  const dice = new Dice(name);
  const kit = new Kit(dice, chosen);
  const body = dice.pick(Object.values(SHAPES))(kit);
  const code = indented(`async function compute(input: number, log: number[]): Promise<number> {
      let total = 0;
      ${body}
      return total;
    }
    async function report(input: number): Promise<void> {
      const log: number[] = [];
      const result = await compute(input, log).catch((error: Error) => error.message);
      console.log(input, result, "|", log.join());
    }
    await Promise.all([${INPUTS.map((input) => `report(${input})`).join(", ")}]);
    export {};`);
  const helpers = Object.entries(HELPERS).flatMap(([helper, text]) => (body.includes(helper) ? [text] : []));
  return { text: `${[...helpers, code].join("\n")}\n`, slips: kit.slips };
}

export function generateComputing(seed: string, from: number, count: number): Computing[] {
  return Array.from({ length: count }, (_, index) => {
    const name = `computing-${seed}-${from + index}`;
    const intended = write(name, 0);
    return {
      name,
      source: write(name, new Dice(`${name}/slip`).between(1, intended.slips)).text,
      intended: intended.text,
    };
  });
}
