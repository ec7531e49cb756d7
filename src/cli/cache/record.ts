/** The worker's part of the cache: it finds out what a result rests on. */
import { type Input, watchInputs } from "../../model/inputs.js";
import { type Fingerprint, fingerprintOf, keyOf } from "./fingerprints.js";

export type Dependency = Input & Pick<Fingerprint, "digest">;

/** For the life of the process, since the analysis too keeps files from one batch to the next. */
const firstSeen = new Map<string, Fingerprint>();

/** Gives no dependencies if one of them has changed meanwhile, for there is then no telling which version was read. */
export async function recordDependencies<Result>(
  run: () => Promise<Result>,
): Promise<[Result, Dependency[] | undefined]> {
  const inputs = new Map<string, Input>();
  const result = await watchInputs((input) => {
    const key = keyOf(input);
    if (inputs.has(key)) return;
    inputs.set(key, input);
    if (!firstSeen.has(key)) firstSeen.set(key, fingerprintOf(input));
  }, run);

  const dependencies: Dependency[] = [];
  for (const [key, input] of inputs) {
    const [before, now] = [firstSeen.get(key), fingerprintOf(input)];
    if (now.digest !== before?.digest || now.written !== before.written) return [result, undefined];
    dependencies.push({ ...input, digest: now.digest });
  }
  return [result, dependencies];
}
