import type { Options } from "./options.js";

/** What a report shows besides the messages. Each takes time, and so is worked out only when it is shown. */
export interface Details {
  /** Of which findings. `json` lists the suppressed ones too. */
  readonly suggestions: "none" | "shown" | "all";
  readonly witnesses: boolean;
}

export function detailsOf({ explain, format }: Options): Details {
  const witnesses = explain || format === "sarif";
  return { suggestions: format === "json" ? "all" : witnesses ? "shown" : "none", witnesses };
}
