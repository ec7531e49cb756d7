import { inspect } from "node:util";
import { type Target, targetProblem } from "../../go/packages/target.js";
import { type ChannelDescription, describedLibraries, SettingsError } from "../../typescript/libraries/index.js";

/** What `settings.chanlint` may hold. */
export interface Settings extends Target {
  /** Turns each first suggestion into a fix, for `eslint --fix` and fix-on-save. */
  readonly autofix?: boolean;
  /** False leaves the suggestions out, which saves the time that checking them takes. */
  readonly suggestions?: boolean;
  /** Reports on files marked `// Code generated ... DO NOT EDIT.` too. */
  readonly reportGenerated?: boolean;
  /** Channel classes and packages that the library table lacks. */
  readonly channels?: readonly ChannelDescription[];
}

const TARGET_KEYS = ["buildTags", "goos", "goarch"] as const;
const KEYS: readonly string[] = [
  "autofix",
  "suggestions",
  "reportGenerated",
  "channels",
  ...TARGET_KEYS,
] satisfies (keyof Settings)[];

/** Takes ESLint's `settings`, and throws a `SettingsError` that names the key if ours are wrong. */
export function readSettings(settings: Readonly<Record<string, unknown>>): Settings {
  const { chanlint = {} } = settings;
  if (typeof chanlint !== "object" || chanlint === null || Array.isArray(chanlint)) {
    throw new SettingsError(`settings.chanlint must be an object, but it is ${inspect(chanlint)}.`);
  }
  for (const [key, value] of Object.entries(chanlint)) {
    if (!KEYS.includes(key)) {
      throw new SettingsError(`settings.chanlint.${key} is not a known key. The keys are ${KEYS.join(", ")}.`);
    }
    if (key === "channels") describedLibraries(settings);
    else if (TARGET_KEYS.some((each) => each === key)) checkTarget(chanlint);
    else if (value !== undefined && typeof value !== "boolean") {
      throw new SettingsError(`settings.chanlint.${key} must be true or false, but it is ${inspect(value)}.`);
    }
  }
  return chanlint;
}

export function targetOf({ buildTags, goos, goarch }: Settings): Target {
  return { buildTags, goos, goarch };
}

function checkTarget(settings: object): void {
  const problem = targetProblem(settings, (key) => `settings.chanlint.${key}`);
  if (problem !== undefined) throw new SettingsError(problem);
}
