import { getSystemErrorMap } from "node:util";

/** Something that the user can put right. It is shown as one line, with no stack trace. */
export class UsageError extends Error {}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof Error && "code" in error && error.code === code;
}

/** The cause of an error in one line, without the system call and path that Node puts in its messages. */
export function reasonFor(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const system = "errno" in error && typeof error.errno === "number" ? getSystemErrorMap().get(error.errno) : undefined;
  return system?.[1] ?? oneLine(error.message);
}

export function oneLine(text: string): string {
  return text.trim().replace(/\s*\n\s*/g, " ");
}
