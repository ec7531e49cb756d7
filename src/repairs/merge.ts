import type { Edit } from "../model/repair.js";

/** The edits of several repairs of one file, which are to be made together. */
export class MergedEdits {
  readonly edits: Edit[] = [];

  /** Takes in a repair unless it touches one that is there. An edit that both make, such as an import, is made once. */
  add(edits: readonly Edit[]): boolean {
    const fresh = edits.filter((edit) => !this.edits.some((other) => isEqual(edit, other)));
    if (fresh.some(({ start, end }) => this.edits.some((other) => start <= other.end && other.start <= end)))
      return false;
    this.edits.push(...fresh);
    return true;
  }

  /** Where an offset of the edited text was before. One in new text gives the start of its edit. */
  originOf(offset: number): number {
    let shift = 0;
    for (const { start, end, text } of this.edits.sort((a, b) => a.start - b.start)) {
      if (offset < start + shift) break;
      if (offset < start + shift + text.length) return start;
      shift += text.length - (end - start);
    }
    return offset - shift;
  }
}

function isEqual(a: Edit, b: Edit): boolean {
  return a.start === b.start && a.end === b.end && a.text === b.text;
}
