import { basename } from "node:path";
import type { Header } from "./header.js";
import { ARCHITECTURES, SYSTEMS } from "./platforms.js";

/** A condition on build tags. A string is one tag. */
export type Constraint =
  | string
  | { readonly operator: "!"; readonly operand: Constraint }
  | { readonly operator: "&&" | "||"; readonly operands: readonly Constraint[] };

/** The go command refuses a line with more operands than this. */
const MAX_OPERANDS = 1000;

export function isTag(word: string): boolean {
  return /^[\p{L}\p{N}_.]+$/u.test(word);
}

/** When a file is built, going by its name, its `//go:build` line and its use of cgo. `undefined` for always. */
export function constraintOf(path: string, header: Header): Constraint | undefined {
  const line = buildLineOf(header);
  const parts = [...tagsInName(path), ...(line ? [line] : []), ...(header.imports.includes("C") ? ["cgo"] : [])];
  return parts.length > 0 ? allOf(parts) : undefined;
}

export function allOf(operands: readonly Constraint[]): Constraint {
  return { operator: "&&", operands };
}

export function holds(constraint: Constraint, isSet: (tag: string) => boolean): boolean {
  if (typeof constraint === "string") return isSet(constraint);
  if (constraint.operator === "!") return !holds(constraint.operand, isSet);
  return constraint.operands[constraint.operator === "&&" ? "every" : "some"]((operand) => holds(operand, isSet));
}

export function tagsIn(constraint: Constraint): string[] {
  if (typeof constraint === "string") return [constraint];
  return constraint.operator === "!" ? tagsIn(constraint.operand) : constraint.operands.flatMap(tagsIn);
}

/** 21 for the tag `go1.21`. */
export function releaseOf(tag: string): number | undefined {
  const minor = /^go1\.(\d+)$/.exec(tag)?.[1];
  return minor === undefined ? undefined : Number(minor);
}

/** The oldest release of Go that can satisfy a constraint, or 0 if any can. */
export function oldestRelease(constraint: Constraint, negated = false): number {
  if (typeof constraint === "string") return negated ? 0 : (releaseOf(constraint) ?? 0);
  if (constraint.operator === "!") return oldestRelease(constraint.operand, !negated);
  const releases = constraint.operands.map((operand) => oldestRelease(operand, negated));
  return (constraint.operator === "&&") === negated ? Math.min(...releases) : Math.max(...releases);
}

/** `poll_linux_arm64_test.go` is for linux and arm64. `linux.go` is for everyone. */
function tagsInName(path: string): string[] {
  const [stem = ""] = basename(path).split(".");
  const [, ...words] = stem.replace(/_test$/, "").split("_");
  const [last = "", before = ""] = words.reverse();
  if (SYSTEMS.has(before) && ARCHITECTURES.has(last)) return [before, last];
  return SYSTEMS.has(last) || ARCHITECTURES.has(last) ? [last] : [];
}

function buildLineOf({ comments }: Header): Constraint | undefined {
  const line = comments.find(({ text }) => /^go:build\s/.test(text));
  if (line) return parseExpression(line.text.slice("go:build".length));
  const oldLines = comments.filter(({ text, isDetached }) => isDetached && /^\s*\+build\s+\S/.test(text));
  // Before Go 1.17, a space meant "or" and a comma meant "and".
  const expressions = oldLines.map(({ text }) => text.trim().split(/\s+/).slice(1).join("||").replaceAll(",", "&&"));
  return oldLines.length > 0 ? parseExpression(`(${expressions.join(")&&(")})`) : undefined;
}

/** `undefined` for a malformed line, which is the go command's to report. */
function parseExpression(text: string): Constraint | undefined {
  const tokens = text.match(/&&|\|\||[!()]|[^\s&|!()]+|\S/g) ?? [];
  let position = 0;
  let operands = 0;
  const eat = (token: string): boolean => tokens[position] === token && ++position > 0;

  const list = (operator: "&&" | "||", item: () => Constraint | undefined): Constraint | undefined => {
    const items = [item()];
    while (items.at(-1) && eat(operator)) items.push(item());
    return items.every((each) => each !== undefined) ? { operator, operands: items } : undefined;
  };
  const expression = (): Constraint | undefined => list("||", () => list("&&", operand));
  const operand = (): Constraint | undefined => {
    if (++operands > MAX_OPERANDS) return undefined;
    if (eat("!")) {
      const negated = operand();
      return negated && { operator: "!", operand: negated };
    }
    if (eat("(")) {
      const inner = expression();
      return eat(")") ? inner : undefined;
    }
    const tag = tokens[position++] ?? "";
    return isTag(tag) ? tag : undefined;
  };

  const parsed = expression();
  return position === tokens.length ? parsed : undefined;
}
