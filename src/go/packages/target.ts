import { inspect } from "node:util";
import { isTag } from "./constraint.js";
import { type Platform, PLATFORMS } from "./platforms.js";

/** What a user has fixed about the build of Go code. Whatever is absent may take any value. */
export interface Target {
  /** Exactly the tags that `go build -tags` would be given. */
  readonly buildTags?: readonly string[] | undefined;
  readonly goos?: string | undefined;
  readonly goarch?: string | undefined;
}

export function platformsOf({ goos, goarch }: Target): Platform[] {
  return PLATFORMS.filter((each) => each.goos === (goos ?? each.goos) && each.goarch === (goarch ?? each.goarch));
}

/** What is wrong with a target that a user gave, if anything. `nameOf` says what the user calls each part. */
export function targetProblem(
  { buildTags = [], goos, goarch }: Partial<Record<keyof Target, unknown>>,
  nameOf: (key: keyof Target) => string,
): string | undefined {
  if (!Array.isArray(buildTags) || !buildTags.every((tag) => typeof tag === "string" && isTag(tag))) {
    return `${nameOf("buildTags")} must be a list of build tags, but it is ${inspect(buildTags, { breakLength: Infinity })}.`;
  }
  let platforms = PLATFORMS;
  for (const [key, value] of [["goos", goos] as const, ["goarch", goarch] as const]) {
    if (value === undefined) continue;
    const choices = [...new Set(platforms.map((each) => each[key]))].sort().join(", ");
    platforms = platforms.filter((each) => each[key] === value);
    if (platforms.length === 0) return `${nameOf(key)} must be one of ${choices}, but it is ${inspect(value)}.`;
  }
  return undefined;
}
