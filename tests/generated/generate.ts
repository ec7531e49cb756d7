// Closed programs: a source, some stages and a consumer, driven by timers, events and signals. Every timer is set at the
// start, and each party acts at ticks of its own, so a program has one outcome and no race between microtasks decides it.
import { Dice } from "../toolchain/oracle/dice.js";
import { nodeChain } from "./node-streams.js";
import { Script } from "./script.js";
import { producerOf } from "./producers.js";
import { webChain } from "./web-streams.js";

export interface Generated {
  name: string;
  source: string;
}

export function generatePrograms(seed: string, count: number): Generated[] {
  return Array.from({ length: count }, (_, index) => {
    const name = `${seed}/${index}`;
    const script = new Script(new Dice(name));
    const end = script.dice.chance(65) ? webChain(script) : nodeChain(script);
    if (end) producerOf(script, end);
    return { name, source: script.toString() };
  });
}
