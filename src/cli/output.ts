import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { reasonFor, UsageError } from "./errors.js";
import { printable } from "./text.js";

/** One line on standard error, which keeps standard output fit for a program to read. */
export function tell(message: string): void {
  process.stderr.write(`chanlint: ${printable(message)}\n`);
}

/** `styleText` asks the environment, so this holds for every formatter. */
export function setColor(isWanted: boolean): void {
  delete process.env.NO_COLOR;
  delete process.env.NODE_DISABLE_COLORS;
  process.env.FORCE_COLOR = isWanted ? "1" : "0";
}

/** Formatters colour for standard output, so a file gets the report without. */
export function writeReport(report: string, file: string | undefined): void {
  if (file === undefined) process.stdout.write(report);
  else writeFile(file, report.includes("\u001b") ? stripVTControlCharacters(report) : report);
}

/** A patch must be exact to apply, so only a terminal gets it with control characters spelled out. */
export function writeListing(listing: string, file: string | undefined, paint = (text: string) => text): void {
  if (file !== undefined) writeFile(file, listing);
  else if (process.stdout.isTTY) process.stdout.write(paint(listing.replace(/[^\t\r\n]+|\r(?!\n)/g, printable)));
  else process.stdout.write(listing);
}

function writeFile(file: string, text: string): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${reasonFor(error)}`);
  }
}
