import { type Constraint, holds, releaseOf, tagsIn } from "./constraint.js";
import { hasTag, isPlatformTag, type Platform } from "./platforms.js";
import { platformsOf, type Target } from "./target.js";

/** One way to run the go command. Plain data. */
export interface Configuration {
  readonly platform: Platform;
  /** The minor version of the toolchain. Absent for the newest. */
  readonly release: number | undefined;
  /** Sorted. */
  readonly tags: readonly string[];
}

const DEFAULT_TAGS = ["cgo", "gc"];

/** Every combination of this many tags is tried. Any more keep their defaults. */
const MAX_VARIED_TAGS = 10;

export function satisfies({ platform, release, tags }: Configuration, constraint: Constraint | undefined): boolean {
  const isSet = (tag: string): boolean => {
    const wanted = releaseOf(tag);
    return wanted === undefined ? hasTag(platform, tag) || tags.includes(tag) : wanted <= (release ?? Infinity);
  };
  return constraint === undefined || holds(constraint, isSet);
}

/** The most ordinary configuration that satisfies a constraint, if any does. */
export function configurationFor(constraint: Constraint, target: Target): Configuration | undefined {
  const mentioned = [...new Set(tagsIn(constraint))].sort();
  // `!go1.21` needs Go 1.20.
  const olderReleases = mentioned.flatMap((tag) => releaseOf(tag) ?? []).map((release) => release - 1);
  const platforms = platformsOf(target).slice(0, mentioned.some(isPlatformTag) ? undefined : 1);
  for (const tags of tagSets(mentioned, target)) {
    for (const release of [undefined, ...olderReleases.sort((a, b) => b - a)]) {
      const platform = platforms.find((each) => satisfies({ platform: each, release, tags }, constraint));
      if (platform) return { platform, release, tags };
    }
  }
  return undefined;
}

/** The sets of tags that are worth trying, the default first. */
function* tagSets(mentioned: readonly string[], { buildTags }: Target): Iterable<string[]> {
  const usual = new Set([...DEFAULT_TAGS, ...(buildTags ?? [])]);
  // By custom nobody sets `ignore`. Whether cgo is on is not for `-tags` to say.
  const mayVary = (tag: string): boolean =>
    buildTags ? tag === "cgo" : tag !== "ignore" && !isPlatformTag(tag) && releaseOf(tag) === undefined;
  const varied = mentioned.filter(mayVary).slice(0, MAX_VARIED_TAGS);
  for (let flips = 0; flips < 2 ** varied.length; flips++) {
    const flipped = varied.filter((_, bit) => flips & (1 << bit));
    yield [...new Set([...usual, ...flipped])].filter((tag) => usual.has(tag) !== flipped.includes(tag)).sort();
  }
}
