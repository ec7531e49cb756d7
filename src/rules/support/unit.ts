import type { Analysis, Finding, Reading } from "../../model/finding.js";
import type { SourceFile } from "../../model/place.js";
import type { Program } from "../../model/program.js";
import type { Repair } from "../../model/repair.js";

/** A repair with the file that it edits, which in Go may be a sibling of the linted one. */
export interface Candidate extends Repair {
  readonly file: SourceFile;
}

/** A Go package or a JavaScript module that has channels, analysed once for all rules. */
export interface Unit {
  /** Tells it from the other units of a run. */
  readonly name: string;
  readonly program: Program;
  readonly analysis: Analysis;
  /** Unchecked, the best first. */
  candidates(finding: Finding, reading: Reading): Iterable<Candidate>;
  /** The program after a repair. Absent when the repair breaks the code in a way that shows without running it. */
  revise(candidate: Candidate): Program | undefined;
}
