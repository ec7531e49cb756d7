import path from "node:path";

/** Control characters, line separators, and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out whatever in a user's text could drive a terminal or start a new line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** From the current folder, with forward slashes on every system. */
export function relativePath(file: string): string {
  return path.relative(process.cwd(), file).split(path.sep).join("/");
}

export function isGo(file: string): boolean {
  return file.endsWith(".go");
}

export function isInside(folder: string, file: string): boolean {
  const route = path.relative(folder, file);
  return route.split(path.sep)[0] !== ".." && !path.isAbsolute(route);
}

/** The way to name a path to the user: relative when that is the short way. */
export function displayPath(file: string): string {
  return isInside(process.cwd(), file) ? relativePath(file) || "." : file;
}

export function counted(count: number, noun: string): string {
  return `${String(count)} ${noun}${count === 1 ? "" : "s"}`;
}

const DOUBLE_WIDTH = /[\p{Ideographic}\p{Emoji_Presentation}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]/u;

/** In terminal cells. */
export function widthOf(text: string): number {
  return Array.from(text).reduce((cells, character) => cells + (DOUBLE_WIDTH.test(character) ? 2 : 1), 0);
}
