/** Digests of what is on the disk. */
import { createHash } from "node:crypto";
import fs from "node:fs";
import { isSystemError, listGoFiles, stampOf } from "../../go/packages/disk.js";
import type { Input } from "../../model/inputs.js";

/** No language takes a file of this size, so its content decides nothing. */
const MOST_BYTES_READ = 64 * 1024 * 1024;

export interface Fingerprint {
  readonly digest: string;
  /** When it was last written. This tells of a change that was undone, which the digest does not. */
  readonly written: string;
}

export function digestOf(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

export function keyOf({ kind, path }: Input): string {
  return `${kind} ${path}`;
}

export function fingerprintOf({ kind, path }: Input): Fingerprint {
  try {
    if (kind === "file") return ofFile(path);
    if (kind === "entry") return unwritten(`${typeOf(fs.statSync(path))} ${fs.realpathSync.native(path)}`);
    return ofGoFiles(path, kind);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return unwritten(error.code ?? "unreadable");
  }
}

/** Many packages import the same few, so a file is read again only if it may have changed. */
const files = new Map<string, Fingerprint & { readonly stamp: string | undefined }>();

function ofFile(path: string): Fingerprint {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return unwritten(stats ? typeOf(stats) : "absent");
  const [known, stamp] = [files.get(path), stampOf(stats)];
  if (stamp !== undefined && stamp === known?.stamp) return known;
  const digest = stats.size > MOST_BYTES_READ ? "huge" : digestOf(fs.readFileSync(path));
  const fingerprint = { digest, written: String(stats.ctimeMs), stamp };
  files.set(path, fingerprint);
  return fingerprint;
}

function ofGoFiles(folder: string, kind: "package" | "import"): Fingerprint {
  const paths = listGoFiles(folder, kind);
  if (!paths) return unwritten("unreadable");
  const members = paths.map((path) => ({ path, ...fingerprintOf({ kind: "file", path }) }));
  return {
    digest: digestOf(members.map(({ path, digest }) => `${path}\0${digest}\0`).join("")),
    written: members.map(({ written }) => written).join(),
  };
}

function typeOf(stats: fs.Stats): string {
  return stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "special";
}

function unwritten(digest: string): Fingerprint {
  return { digest, written: "" };
}
