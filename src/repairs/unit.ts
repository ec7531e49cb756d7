import type { Analysis, Finding, Reading } from "../model/finding.js";
import type { SourceFile } from "../model/place.js";
import type { Repair } from "../model/repair.js";

/** A repair with the file that it edits, which in Go may be a sibling of the linted one. */
export interface Candidate extends Repair {
  readonly file: SourceFile;
}

/** A Go package or a JavaScript module that has channels, as far as it bears on the linted file. All rules share it. */
export interface Unit {
  /** The model, as text. */
  listing(): string;
  readonly analysis: Analysis;
  /** Unchecked, the best first. */
  candidates(finding: Finding, reading: Reading): Iterable<Candidate>;
  /**
   * Analyses what a repair can affect, with and without it. `finding` is the one that it is meant to cure. Absent when
   * the repair breaks the code in a way that shows without running it.
   */
  compare(candidate: Candidate, finding?: Finding): Comparison | undefined;
}

export interface Comparison {
  readonly before: Analysis;
  /** `effort` multiplies the budget of each search. */
  after(effort?: number): Analysis;
}
