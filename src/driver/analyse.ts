import type { Analysis, Statistics } from "../model/finding.js";
import { placeKey, type Site } from "../model/place.js";
import type { Program } from "../model/program.js";
import { findingsOf } from "../diagnose/findings.js";
import { withSuspects } from "../diagnose/suspects.js";
import { Memory } from "../explore/search/memory.js";
import { exploreRoot, type Coverage, type Exploration } from "../explore/search/root.js";
import { suspectsOf } from "../checks/index.js";

export { Memory };

/** `effort` multiplies the budget of each root. The roots in `memory` are not run again. */
export function analyse(program: Program, effort = 1, memory = new Memory()): Analysis & { readonly memory: Memory } {
  const recalled = memory.recall(program.roots);
  const cooperative = program.scheduling === "cooperative";
  const explorations = program.roots.map((root) => recalled.get(root) ?? exploreRoot(root, cooperative, effort));
  const { shown, subsumed } = findingsOf(explorations);

  return {
    findings: withSuspects(shown, suspectsOf(program), explorations),
    subsumed,
    memory: Memory.of(explorations),
    statistics: statisticsOf(explorations),
    cut: explorations.flatMap(({ root, coverage }) => (coverage === "cut" ? [root] : [])),
    hangs: distinct(explorations.flatMap(({ notes }) => [...notes.hangs])),
    escapes: distinct(explorations.flatMap(({ notes }) => [...notes.leaks])),
  };
}

function statisticsOf(explorations: readonly Exploration[]): Statistics {
  const count = (wanted: Coverage): number => explorations.filter(({ coverage }) => coverage === wanted).length;
  const made = explorations.flatMap(({ notes }) => [...notes.made]);
  const escaped = explorations.flatMap(({ notes }) => [...notes.escaped].filter((site) => notes.made.has(site)));
  return {
    channels: distinct(made).length,
    escapedChannels: distinct(escaped).length,
    rootsCompleted: count("complete"),
    rootsInMiniature: count("miniature"),
    rootsCut: count("cut"),
  };
}

function distinct(sites: readonly Site[]): Site[] {
  return [...new Map(sites.map((site) => [placeKey(site), site])).values()];
}
