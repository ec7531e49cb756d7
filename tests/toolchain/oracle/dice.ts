import { createHash } from "node:crypto";

/** Random choices that depend on the seed alone. */
export class Dice {
  private throws = 0;

  constructor(private readonly seed: string) {}

  between(low: number, high: number): number {
    const hash = createHash("sha1").update(`${this.seed}/${this.throws++}`).digest();
    return low + (hash.readUInt32LE() % (high - low + 1));
  }

  chance(percent: number): boolean {
    return this.between(1, 100) <= percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }
}
