export const GO_FILES = ["**/*.go"];
export const TYPESCRIPT_FILES = ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"];
export const JSX_FILES = ["**/*.js", "**/*.jsx"];
export const SCRIPT_FILES = [...TYPESCRIPT_FILES, ...JSX_FILES, "**/*.mjs", "**/*.cjs"];
export const COMPONENT_FILES = ["**/*.vue", "**/*.svelte"];

/** What the go command leaves out of `./...`, and what it never builds. */
export const SKIPPED_GO_FILES = [
  "**/vendor/**/*.go",
  "**/testdata/**/*.go",
  "**/_*/**/*.go",
  "**/.*/**/*.go",
  "**/_*.go",
  "**/.*.go",
];

/** One pattern for every other file. A list with `!` patterns would undo the `ignores` of a block that extends ours. */
export function allBut(patterns: readonly string[]): string {
  return `**/!(${patterns.map((pattern) => pattern.slice("**/".length)).join("|")})`;
}
