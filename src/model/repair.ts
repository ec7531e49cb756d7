/** Replaces a stretch of the file being linted. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A candidate change. Its edits do not overlap. */
export interface Repair<Id extends string = string> {
  /** The message id of the suggestion, and the names that the message needs. */
  readonly id: Id;
  readonly data?: Readonly<Record<string, string>>;
  readonly edits: readonly Edit[];
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
