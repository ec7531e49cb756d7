import { listGoFiles, readGoFile, type Reading } from "./disk.js";
import { moduleOf } from "./module.js";
import { Source } from "./source.js";
import { type Surroundings, View } from "./view.js";

/** A folder of up to this many files is compared with the disk on every use. */
const SMALL_FOLDER = 12;
/** A larger one waits this many times as long as the last comparison took, or linting N files would cost N². */
const PATIENCE = 30;

/** Texts that stand in for the files at their paths. */
export interface Overlay {
  readonly texts: ReadonlyMap<string, string>;
  /** Neither they nor the other files change while it is in use. */
  readonly isFixed: boolean;
}

/** The Go files of one folder, as last seen on disk, and the packages that they form. */
export class Folder {
  /** The length of all the text held. */
  size = 0;
  #readings = new Map<string, Reading>();
  #sources = new Map<string, Source>();
  #listed = true;
  #surroundings: Surroundings | undefined;
  #trustedUntil = 0;
  #overlay: Overlay | undefined;
  /** The files linted since the last comparison with the disk. */
  readonly #linted = new Set<string>();
  /** The latest linted text that is not the one on disk. */
  #buffer: Source | undefined;
  /** The file being linted. */
  #current: Source | undefined;
  /** Counts changes, so that a view can tell at a glance that it is current. */
  #version = 0;
  #scan: { readonly version: number; readonly found: boolean } | undefined;
  readonly #views = new Map<string, { view: View; version: number; buffer: Source | undefined }>();

  constructor(readonly path: string) {}

  /** Linting a file again, or with a new text, means an editor or a new run: the siblings may have changed as well. */
  beginLint(path: string, text: string): Source {
    const source = this.#sourceOf(path, text);
    if (this.#linted.has(path) || source === this.#buffer) this.distrust();
    // A tree that will never be asked for again is much cheaper to collect while it is young.
    if (this.#current !== source && !this.#mayUseChannels) this.#current?.release();
    this.#current = source;
    return source;
  }

  distrust(): void {
    this.#trustedUntil = 0;
  }

  holds(path: string, text: string): boolean {
    return this.#sources.get(path)?.text === text;
  }

  /** The package that has this text at this path. */
  viewOf(path: string, text: string, tests: boolean, overlay: Overlay): { view: View; linted: Source } {
    if (this.#mayBeStale(overlay)) this.#refresh(overlay);
    this.#linted.add(path);
    const linted = this.#sourceOf(path, text);
    const buffer = linted === this.#buffer ? linted : undefined;
    const withTests = tests || linted.isTest;
    const key = [linted.packageName, withTests, buffer === undefined].join();
    const known = this.#views.get(key);
    if (known?.version === this.#version && known.buffer === buffer) return { view: known.view, linted };

    const sources = new Map(this.#sources).set(path, linted);
    const fresh = new View([...sources.values()], linted, withTests, this.#listed);
    const view = known?.view.equals(fresh) ? known.view : fresh;
    // Typing in a package clause would otherwise leave a view behind for each keystroke.
    if (buffer) for (const [other, entry] of this.#views) if (entry.buffer) this.#views.delete(other);
    this.#views.set(key, { view, version: this.#version, buffer });
    return { view, linted };
  }

  /** A new object after each comparison with the disk, so that imports are compared as often as siblings are. */
  get surroundings(): Surroundings {
    return (this.#surroundings ??= { module: moduleOf(this.path), texts: this.#overlay?.texts ?? new Map() });
  }

  get #mayUseChannels(): boolean {
    if (this.#scan?.version !== this.#version) {
      this.#scan = {
        version: this.#version,
        found: [...this.#sources.values()].some((source) => source.mayUseChannels),
      };
    }
    return this.#scan.found;
  }

  #sourceOf(path: string, text: string): Source {
    const known = this.#known(path, text);
    if (known) return known;
    // The file being linted keeps its tree even if the disk turns out to have moved on.
    const current = this.#current?.path === path && this.#current.text === text ? this.#current : undefined;
    return this.#hold(current ?? new Source(path, text));
  }

  #known(path: string, text: string): Source | undefined {
    const saved = this.#sources.get(path);
    if (saved?.text === text) return saved;
    return this.#buffer?.path === path && this.#buffer.text === text ? this.#buffer : undefined;
  }

  #hold(buffer: Source): Source {
    this.size += buffer.text.length - (this.#buffer?.text.length ?? 0);
    return (this.#buffer = buffer);
  }

  #mayBeStale(overlay: Overlay): boolean {
    if (overlay.isFixed) return overlay !== this.#overlay;
    return this.#sources.size <= SMALL_FOLDER || performance.now() >= this.#trustedUntil;
  }

  #refresh(overlay: Overlay): void {
    const paths = listGoFiles(this.path, "package");
    const first = this.#sources.size === 0;
    const began = performance.now();
    const readings = new Map<string, Reading>();
    const sources = new Map<string, Source>();
    let changed = this.#listed !== (paths !== undefined);
    for (const path of paths ?? []) {
      const text = overlay.texts.get(path);
      const reading = text === undefined ? readGoFile(path, this.#readings.get(path)) : { text, stamp: undefined };
      if (!reading) continue;
      const source = this.#known(path, reading.text) ?? new Source(path, reading.text);
      if (source === this.#buffer) this.#buffer = undefined;
      changed ||= source !== this.#sources.get(path);
      readings.set(path, reading);
      sources.set(path, source);
    }
    if (changed || sources.size !== this.#sources.size) this.#version++;
    this.#overlay = overlay;
    this.#readings = readings;
    this.#sources = sources;
    this.#listed = paths !== undefined;
    this.#surroundings = undefined;
    this.#linted.clear();
    this.size = [...sources.values()].reduce((sum, { text }) => sum + text.length, this.#buffer?.text.length ?? 0);
    // The first pass reads every file, so its time says nothing about the next.
    const now = performance.now();
    this.#trustedUntil = first ? now : now + (now - began) * PATIENCE;
  }
}
