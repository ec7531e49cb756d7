import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";

export const BYTE_ORDER_MARK = "\uFEFF";

export interface Source {
  readonly path: string;
  /** With its byte-order mark, if it has one. */
  readonly text: string;
  /** Text of another encoding can be checked, but writing it back would lose the bytes that are not UTF-8. */
  readonly encoding: "utf-8" | "utf-16" | "other";
}

export function decode(file: string, bytes: Buffer): Source {
  const encoding = isUtf16(bytes) ? "utf-16" : isUtf8(bytes) ? "utf-8" : "other";
  return { path: file, text: bytes.toString("utf8"), encoding };
}

/** Source text starts with ASCII, so UTF-16 with no mark shows as every other byte being zero. */
function isUtf16(bytes: Buffer): boolean {
  return /^(?:fffe|feff|(?:(?!00)..00){2}|(?:00(?!00)..){2})/.test(bytes.toString("hex", 0, 4));
}

/** ESLint's offsets count from after the mark. */
export function withoutMark(text: string): string {
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

/** Writes a copy and renames it, so that an interrupted run leaves the file old or new. Keeps links, mode and owner. */
export function writeAtomically(file: string, text: string): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  const target = existing ? fs.realpathSync(file) : file;
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const copy = path.join(path.dirname(target), `.chanlint-${crypto.randomUUID()}.tmp`);
  try {
    fs.writeFileSync(copy, text, { flag: "wx", flush: true, mode: existing?.mode });
    if (existing) {
      if (process.getuid?.() === 0) fs.chownSync(copy, existing.uid, existing.gid);
      fs.chmodSync(copy, existing.mode);
    }
    fs.renameSync(copy, target);
  } finally {
    fs.rmSync(copy, { force: true });
  }
}
