import type { Finding } from "../model/finding.js";
import { textOf } from "../model/place.js";
import type { Program, Root } from "../model/program.js";
import type { Candidate, Comparison } from "../repairs/unit.js";
import { analyse } from "./analyse.js";

/** How many roots a check runs. A small program has no more, so all of it is checked. */
const MOST_ROOTS = 12;

/** Analyses the part of a program that a repair can affect, with and without the repair. */
export function compare(program: Program, revised: Program, candidate: Candidate, finding?: Finding): Comparison {
  const skipped = finding ? skippedRoots(program, finding, candidate) : new Set();
  const narrow = (each: Program): Program => ({
    ...each,
    roots: each.roots.filter((root) => !skipped.has(rootKey(root))),
  });
  return { before: analyse(narrow(program)), after: (effort) => analyse(narrow(revised), effort) };
}

/**
 * The roots that a check leaves out. It keeps those nearest to the change: the finding's own, those that are edited,
 * and those that name a function of the faulty run.
 */
function skippedRoots({ roots }: Program, finding: Finding, { file, edits }: Candidate): Set<string> {
  if (roots.length <= MOST_ROOTS) return new Set();
  const { senders, receivers, closers } = finding.channel;
  const routines = [finding.readings[0].at, ...senders, ...receivers, ...closers].map((party) => party.routine);
  const names = new Set(routines.flatMap(({ name }) => name?.split(".").at(-1) ?? []));
  const isEdited = ({ routine: { place } }: Root): boolean =>
    place.file.path === file.path && edits.some(({ start, end }) => start <= place.end && place.start <= end);
  const isCaller = ({ routine }: Root): boolean => {
    const text = textOf(routine.place);
    return [...names].some((name) => text.includes(`${name}(`));
  };
  const nearest = new Set([
    ...(finding.root ? [finding.root] : []),
    ...roots.filter(isEdited),
    ...roots.filter(isCaller),
  ]);
  const kept = new Set([...nearest].slice(0, MOST_ROOTS).map(rootKey));
  return new Set(roots.map(rootKey).filter((key) => !kept.has(key)));
}

function rootKey({ kind, routine }: Root): string {
  return `${kind} ${routine.place.file.path} ${routine.name ?? ""}`;
}
