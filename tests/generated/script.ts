import type { Dice } from "../toolchain/oracle/dice.js";

const TICKS = 12;

/** How a producer spells its operations. Those of a writer give promises. */
export interface ProducerEnd {
  send(value: number): string;
  close: string;
  fail: string;
  isAsync: boolean;
}

/** A module that is being written. It ends by waiting for all its tasks, so a task that hangs shows. */
export class Script {
  private readonly imports = new Set<string>();
  private readonly lines: string[] = [];
  private readonly tasks: string[] = [];
  private readonly ticks = new Set<number>();

  constructor(readonly dice: Dice) {}

  use(name: string, module: string): string {
    this.imports.add(`import { ${name} } from "node:${module}";`);
    return name;
  }

  add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** Takes some ticks that nobody else has, in order. Each is the name of a promise. */
  takeTicks(count: number): string[] {
    const taken: number[] = [];
    while (taken.length < count) {
      const tick = this.dice.between(1, TICKS);
      if (!this.ticks.has(tick)) taken.push(tick);
      this.ticks.add(tick);
    }
    return taken.sort((a, b) => a - b).map((tick) => `tick${tick}`);
  }

  task(body: string[]): void {
    const name = `task${this.tasks.length + 1}`;
    this.tasks.push(`${name}()`);
    this.add(`async function ${name}() {`, ...indent(body), "}");
  }

  /** A consumer starts at once or at a tick, and puts up with a stream that fails. */
  consumer(body: string[]): void {
    const wait = this.dice.chance(50) ? [`await ${this.takeTicks(1)[0]};`] : [];
    this.task([...wait, ...caught(body)]);
  }

  /** A signal that aborts at a tick. */
  signal(): string {
    const [tick] = this.takeTicks(1);
    this.add(`const stop_${tick} = new AbortController();`, `${tick}.then(() => stop_${tick}.abort());`);
    return `stop_${tick}.signal`;
  }

  toString(): string {
    const ticks = [...this.ticks]
      .sort((a, b) => a - b)
      .map((tick) => `const tick${tick} = new Promise((resolve) => setTimeout(resolve, ${tick}));`);
    return [...this.imports, ...ticks, ...this.lines, `await Promise.all([${this.tasks.join(", ")}]);`, ""].join("\n");
  }
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function caught(lines: string[]): string[] {
  return ["try {", ...indent(lines), "} catch {", "  // It may fail.", "}"];
}
