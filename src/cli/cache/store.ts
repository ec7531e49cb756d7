/** Texts by key, in a folder of bounded size that several runs may use at once, and that anything may have damaged. */
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { isSystemError } from "../../go/packages/disk.js";
import { digestOf } from "./fingerprints.js";

/** Each subfolder has its share of the size, so that making room does not take a listing of the whole cache. */
const SUBFOLDERS = 64;
const MOST_BYTES = 256 * 1024 * 1024;
/** What a small file takes on a disk. */
const BLOCK_BYTES = 4096;
/** How often an entry that is in use is marked so. */
const DAY_MILLISECONDS = 86_400_000;

/** An entry, or the draft of one that an interrupted run has left. No other file is ever deleted. */
const OWN_NAME = /^[0-9a-f]{64}\.chanlint(?:\.[0-9a-f-]{36})?$/;

export class Store {
  /** The bytes that each subfolder had left when it was last listed, less those written since. */
  private readonly room = new Map<string, number>();
  private readonly share: number;

  constructor(
    private readonly folder: string,
    mostBytes = MOST_BYTES,
  ) {
    this.share = mostBytes / SUBFOLDERS;
  }

  /** `key` is a digest. Gives nothing for an entry that is damaged, or was written for another key. */
  read(key: string): string | undefined {
    const file = this.fileOf(key);
    try {
      const stats = fs.lstatSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile() || stats.size > this.share) return undefined;
      const content = fs.readFileSync(file, "utf8");
      const text = content.slice(content.indexOf("\n") + 1);
      if (content !== sealed(key, text)) return undefined;
      if (Date.now() - stats.mtimeMs > DAY_MILLISECONDS) markUsed(file);
      return text;
    } catch (error) {
      if (!isSystemError(error)) throw error;
      return undefined;
    }
  }

  /** A reader sees the old entry or the new one. There is no flush, since the seal shows what a crash has lost. */
  write(key: string, text: string): void {
    const content = Buffer.from(sealed(key, text));
    if (content.length > this.share) return;
    const file = this.fileOf(key);
    // Entries hold source code.
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    this.reserve(path.dirname(file), onDisk(content.length));
    const draft = `${file}.${randomUUID()}`;
    try {
      fs.writeFileSync(draft, content, { flag: "wx", mode: 0o600 });
      fs.renameSync(draft, file);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  }

  private reserve(subfolder: string, bytes: number): void {
    let room = this.room.get(subfolder) ?? 0;
    if (room < bytes) {
      const entries = entriesIn(subfolder);
      room = entries.reduce((left, { size }) => left - size, this.share);
      // A tenth to spare saves a listing for each later write.
      const wanted = room < bytes ? bytes + this.share / 10 : bytes;
      for (const { file, size } of entries) {
        if (room >= wanted) break;
        fs.rmSync(file, { force: true });
        room += size;
      }
    }
    this.room.set(subfolder, room - bytes);
  }

  private fileOf(key: string): string {
    return path.join(this.folder, String(parseInt(key.slice(0, 2), 16) % SUBFOLDERS), `${key}.chanlint`);
  }
}

function sealed(key: string, text: string): string {
  return `${digestOf(key + text)}\n${text}`;
}

function onDisk(bytes: number): number {
  return Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;
}

/** The least recently used comes first. Another run may be deleting them. */
function entriesIn(subfolder: string): { file: string; size: number; used: number }[] {
  const names = fs.readdirSync(subfolder).filter((name) => OWN_NAME.test(name));
  return names
    .flatMap((name) => {
      const file = path.join(subfolder, name);
      const stats = fs.lstatSync(file, { throwIfNoEntry: false });
      return stats?.isFile() ? { file, size: onDisk(stats.size), used: stats.mtimeMs } : [];
    })
    .sort((a, b) => a.used - b.used);
}

/** A cache that is read-only can still be read. */
function markUsed(file: string): void {
  try {
    fs.utimesSync(file, new Date(), new Date());
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}
