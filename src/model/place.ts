export interface SourceFile {
  readonly path: string;
  readonly text: string;
  /** Part of `runtime/`. What happens there is blamed on the nearest caller in the user's code. */
  readonly builtin?: boolean;
  /** Reached through an import. What happens there is blamed on the nearest caller in the code being linted. */
  readonly imported?: boolean;
}

/** A stretch of source text, in UTF-16 offsets. */
export interface Place {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** The place of an operation, or of a call that may perform one inside the runtime. */
export interface Site extends Place {
  /** The channel as the code spells it here, such as `s.results`. */
  readonly subject?: string;
  /** The value received here is used as data, and nothing tests whether the channel had closed. */
  readonly unchecked?: boolean;
  /** A receive inside this call is part of a loop that ends when the channel closes. */
  readonly draining?: boolean;
}

const lineStartsByFile = new WeakMap<SourceFile, readonly number[]>();

function lineStarts(file: SourceFile): readonly number[] {
  let starts = lineStartsByFile.get(file);
  if (!starts) {
    const lineEnd = file.text.includes("\n") ? /\n/g : /\r/g;
    starts = [0, ...Array.from(file.text.matchAll(lineEnd), (match) => match.index + 1)];
    lineStartsByFile.set(file, starts);
  }
  return starts;
}

/** The line and column at which a place starts, both counted from 1. */
export function positionOf({ file, start }: Place): { line: number; column: number } {
  const starts = lineStarts(file);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= start) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: start - (starts[low] ?? 0) + 1 };
}

export function textOf({ file, start, end }: Place): string {
  return file.text.slice(start, end);
}

/** Equal for places that cover the same text of the same file. */
export function placeKey({ file, start, end }: Place): string {
  return `${file.path}:${String(start)}:${String(end)}`;
}

export function contains(outer: Place, inner: Place): boolean {
  return outer.file.path === inner.file.path && outer.start <= inner.start && inner.end <= outer.end;
}
