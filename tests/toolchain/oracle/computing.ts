// Programs that compute a result, for telling whether a repair keeps it. The protocols are in shapes.ts.
import { Dice } from "./dice.js";
import { formatAll } from "./go.js";
import { SHAPES } from "./shapes.js";

/** Each prints one line: its input, its result, a bar, and the effects that it had in their order. */
export interface Computing {
  /** The same name always gives the same program. */
  readonly name: string;
  /** With one slip, which shows for some inputs or for all. */
  readonly source: string;
  /** The same program without the slip. */
  readonly intended: string;
}

/** The pieces that a shape is built from. `chosen` is the number of the slip to make, or 0 for none. */
export class Kit {
  readonly declarations: string[] = [];
  /** The type of the values. */
  readonly type: string;
  /** How many slips the shape has offered. */
  slips = 0;

  constructor(
    readonly dice: Dice,
    private readonly chosen: number,
  ) {
    this.type = dice.pick(["int", "int", "int32", "int64", "uint8", "uint16"]);
  }

  /** Offers a slip, and tells whether it is the one to make. */
  slip(): boolean {
    return ++this.slips === this.chosen;
  }

  /** Declares `n`, from the input and of any integer type. With `mayBeNegative` it can be below zero. */
  count(mayBeNegative = false): string {
    const type = this.dice.pick(["int", "int", "int8", "int64", ...(mayBeNegative ? [] : ["uint8", "uint32"])]);
    return `n := ${type}(input) ${mayBeNegative && this.dice.chance(50) ? "- 1" : `+ ${this.dice.between(0, 1)}`}`;
  }

  /** The head of a loop of `n` turns. */
  turns(): string {
    return this.dice.pick(["for range n {", "for i := n - n; i < n; i++ {", "for i := 0; i < int(n); i++ {"]);
  }

  /** A value that differs each time, and that is wrong if it is computed late, early or twice. */
  operand(): { setUp: string; value: string; after: string } {
    const { type, dice } = this;
    const [start, step] = [dice.between(1, 9), dice.between(1, 4)];
    return dice.pick([
      {
        setUp: `last := ${type}(${start})\nnext := func() ${type} {\nlast += ${step}\nreturn last\n}`,
        value: "next()",
        after: "",
      },
      { setUp: `level := ${type}(${start})`, value: "level", after: `level += ${step}` },
      { setUp: `level := ${type}(${start})`, value: "level * 2", after: "level++" },
      { setUp: `queue := []${type}{${start}, 2, 3, 5, 8, 13, 21, 34}`, value: "queue[0]", after: "queue = queue[1:]" },
      { setUp: `state := &struct{ level ${type} }{${start}}`, value: "state.level", after: `state.level += ${step}` },
      { setUp: `level := ${type}(${start})\nraise := func() { level++ }`, value: "level", after: "raise()" },
      { setUp: `level := ${type}(${start})\nat := &level`, value: "*at", after: "*at++" },
      { setUp: "", value: String(start), after: "" },
    ]);
  }

  /** An effect of the main goroutine, or nothing. */
  effect(): string {
    const label = this.dice.between(10, 99);
    return this.dice.chance(60) ? `log.note(${label})` : "";
  }

  /** Leaves for one of the inputs, by an error or by a plain test. */
  earlyReturn(results = "0, ", first = ""): string {
    const bad = this.dice.between(0, 3);
    return this.dice.pick([
      `if err := check(input, ${bad}); err != nil {\n${first}\nreturn ${results}err\n}`,
      `if input == ${bad} {\n${first}\nreturn ${results}nil\n}`,
    ]);
  }

  /** The same, or nothing. */
  maybeReturn(): string {
    const code = this.earlyReturn();
    return this.dice.chance(40) ? code : "";
  }

  /** Declares a function or a method, and gives what to call it by. */
  declare(name: string, parameters: string, body: string, results = ""): string {
    const form = this.dice.pick(["function", "function", "pointer", "value"]);
    if (form === "function") {
      this.declarations.push(`func ${name}(${parameters}) ${results} {\n${body}\n}`);
      return name;
    }
    const receiver = `${form === "pointer" ? "*" : ""}${name}er`;
    this.declarations.push(`type ${name}er struct{}`, `func (${receiver}) do(${parameters}) ${results} {\n${body}\n}`);
    return form === "pointer" ? `new(${name}er).do` : `${name}er{}.do`;
  }

  /** Adds up the channel into `total`. */
  sum(channel: string): string {
    return `for v := range ${channel} {\ntotal += int(v)\n}`;
  }
}

function write(name: string, chosen: number): { text: string; slips: number } {
  const dice = new Dice(name);
  const kit = new Kit(dice, chosen);
  const body = dice.pick(Object.values(SHAPES))(kit);
  const code = [
    `func Run(input int) {\nlog := &journal{}\nresult, err := compute(input, log)\nfmt.Println(input, result, err, "|", log.notes)\n}`,
    `func compute(input int, log *journal) (int, error) {\ntotal := 0\n${body}\nreturn total, nil\n}`,
    ...kit.declarations,
    "type journal struct{ notes []int }",
    "func (j *journal) note(n int) {\nj.notes = append(j.notes, n)\n}",
    `func check(input, bad int) error {\nif input == bad {\nreturn errors.New("bad input")\n}\nreturn nil\n}`,
  ].map((declaration) => declaration.replace(/\n+/g, "\n"));
  const imports = ["context", "errors", "fmt", "sync"].filter((each) => code.some((text) => text.includes(`${each}.`)));
  const text = `package generated\n\nimport (\n${imports.map((each) => `"${each}"\n`).join("")})\n\n${code.join("\n\n")}\n`;
  return { text, slips: kit.slips };
}

export async function generateComputing(seed: string, from: number, count: number): Promise<Computing[]> {
  const names = Array.from({ length: count }, (_, index) => `computing-${seed}-${from + index}`);
  const texts = names.flatMap((name) => {
    const intended = write(name, 0);
    return [write(name, new Dice(`${name}/slip`).between(1, intended.slips)).text, intended.text];
  });
  const formatted = await formatAll(texts);
  return names.map((name, index) => ({ name, source: formatted[2 * index], intended: formatted[2 * index + 1] }));
}
