import { Dice } from "./dice.js";
import { formatAll } from "./go.js";
import { Planner, type Step } from "./plan.js";
import { safePlan } from "./safe.js";
import { mutate, randomPlan } from "./unsafe.js";
import { writeGo } from "./write.js";

export interface Generated {
  /** The same name always gives the same program. */
  readonly name: string;
  /** Safe by construction. The others may be safe by luck. */
  readonly safe: boolean;
  readonly source: string;
}

const FAMILIES: Record<string, (planner: Planner) => Step[]> = {
  safe: safePlan,
  mutated: (planner) => mutate(safePlan(planner), planner.dice),
  random: randomPlan,
};

const MIX = ["safe", "mutated", "safe", "mutated", "random"];

export async function generatePrograms(seed: string, count: number): Promise<Generated[]> {
  const programs = Array.from({ length: count }, (_, index) => {
    const family = MIX[index % MIX.length];
    const name = `${family}-${seed}-${index}`;
    const dice = new Dice(name);
    return { name, safe: family === "safe", source: writeGo(FAMILIES[family](new Planner(dice)), dice) };
  });
  const formatted = await formatAll(programs.map(({ source }) => source));
  return programs.map((program, index) => ({ ...program, source: formatted[index] }));
}
