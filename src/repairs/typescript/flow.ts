import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Repair } from "../../model/repair.js";
import { endingsOf } from "../../typescript/checks/completion.js";
import type { LocalKnowledge } from "../../typescript/checks/local-knowledge.js";
import type { MissingReturn } from "../../typescript/checks/missing-return.js";
import type { DeadStretch } from "../../typescript/checks/unreachable.js";
import { is, isExit, isLoop, keywordOf, localLineage, type Node, ownerOf } from "../../typescript/source/syntax.js";
import { descendantsOf } from "../../typescript/source/tree.js";
import { Draft } from "./editing/draft.js";
import { removeOrphans } from "./editing/imports.js";
import { Source } from "./editing/source.js";

type DeadCodeRepairId = "labelBreakChoice" | "returnValue" | "moveBeforeChoice" | "remove";

function finish<Id extends string>(draft: Draft, id: Id, data: Record<string, string> = {}): Repair<Id>[] {
  removeOrphans(draft, draft.edits() ?? []);
  const edits = draft.edits();
  return edits ? [{ id, data, edits }] : [];
}

/** The best comes first. */
export function repairDeadCode(
  code: TSESLint.SourceCode,
  path: string,
  stretch: DeadStretch,
): Repair<DeadCodeRepairId>[] {
  const source = Source.of(code, path);
  const moves = returnValue(source, stretch) ?? moveBefore(source, stretch);
  const removals = remove(source, stretch);
  // In `return file.read(); file.close()` the order matters, and the author's is the right one.
  const operandsAct =
    is(stretch.cause, "ReturnStatement") &&
    source.ownedBy(stretch.cause).some((node) => is(node, "CallExpression", "AwaitExpression", "YieldExpression"));
  return [...labelBreaks(source, stretch.cause), ...(operandsAct ? [...removals, ...moves] : [...moves, ...removals])];
}

function remove(source: Source, { statements }: DeadStretch): Repair<"remove">[] {
  if (!source.canEnclose(statements)) return [];
  const draft = new Draft(source);
  for (const statement of statements) draft.cut(statement);
  return finish(draft, "remove");
}

/** A line break ends a `return`, so an expression or object that does nothing on the next line was meant as its value. */
function returnValue(source: Source, { statements, cause }: DeadStretch): Repair<"returnValue">[] | undefined {
  const [value, another] = statements.filter((statement) => !is(statement, "EmptyStatement"));
  if (!is(cause, "ReturnStatement") || source.text(cause) !== "return" || !value || another) return undefined;
  if (is(value, "ExpressionStatement") ? ACTS.test(value.expression.type) : !looksLikeObject(source, value))
    return undefined;
  const type = ownerOf(cause)?.returnType;
  if (type && /^:\s*(?:Promise<)?(?:void|undefined|never)>?$/.test(source.text(type))) return undefined;
  if (source.code.commentsExistBetween(cause, value)) return [];
  const draft = new Draft(source);
  draft.replace([cause.range[1], value.range[0]], " ");
  return finish(draft, "returnValue");
}

/** As a statement, `{ width: 80 }` is a block with a label, and `{ a, b }` one with a comma expression. */
function looksLikeObject(source: Source, statement: Node): boolean {
  const [only, another] = is(statement, "BlockStatement") ? statement.body : [];
  const entry = is(only, "LabeledStatement") ? only.body : only;
  if (another || !is(entry, "ExpressionStatement") || source.text(entry).endsWith(";")) return false;
  const items = is(entry.expression, "SequenceExpression") ? entry.expression.expressions : [entry.expression];
  return items.slice(entry === only ? 0 : 1).every((item) => is(item, "Identifier"));
}

const ACTS = /^(?:Assignment|Await|Call|Chain|Unary|Update|Yield)Expression$/;
const SYNTAX_ONLY = { returns: () => true, isExhaustive: () => false };

function moveBefore(source: Source, { statements, cause }: DeadStretch): Repair<"moveBeforeChoice">[] {
  if (!isExit(cause) || !endingsOf(statements, SYNTAX_ONLY).end) return [];
  // In `return this.count; this.count = 0` the move would change what is returned.
  const read = new Set(descendantsOf(cause).map((node) => source.text(node)));
  const changes = (node: Node): boolean =>
    is(node, "AssignmentExpression", "UpdateExpression") &&
    read.has(source.text("left" in node ? node.left : node.argument));
  if (statements.some((statement) => descendantsOf(statement).some(changes))) return [];
  const draft = new Draft(source);
  draft.before(cause, statements.map((statement) => draft.cut(statement)).join("\n"));
  return finish(draft, "moveBeforeChoice", { keyword: keywordOf(source.code, cause) });
}

/** Points at an endless loop the `break` statements that were meant for it but leave only a `switch`. */
function labelBreaks(source: Source, cause: Node): Repair<"labelBreakChoice">[] {
  const existing = is(cause, "LabeledStatement") ? cause : undefined;
  const loop = existing?.body ?? cause;
  const breaks = source
    .ownedBy(loop)
    .filter((node) => is(node, "BreakStatement") && !node.label && localLineage(node).find(isLoop) === loop);
  // A `break` that ends a case is ordinary, unless it is all that the case does.
  const conditional = breaks.filter((jump) => is(jump.parent, "IfStatement") || is(jump.parent?.parent, "IfStatement"));
  const lone = breaks.filter(({ parent }) => is(parent, "SwitchCase") && parent.test && parent.consequent.length === 1);
  const chosen = conditional.length > 0 ? conditional : lone.length === 1 ? lone : [];
  if (chosen.length === 0) return [];

  const taken = source.nodes.flatMap((node) => (is(node, "LabeledStatement") ? node.label.name : []));
  let label = existing?.label.name ?? "loop";
  for (let number = 2; !existing && taken.includes(label); number++) label = `loop${String(number)}`;
  const draft = new Draft(source);
  if (!existing) draft.prefix(loop, `${label}: `);
  for (const { range } of chosen) draft.insertAt(range[0] + "break".length, ` ${label}`);
  return finish(draft, "labelBreakChoice", { label, statement: "switch" });
}

/** The best comes first. The function runs as it is, so anything but `return undefined` changes its answer. */
export function repairEnding(
  sourceCode: TSESLint.SourceCode,
  path: string,
  { fn, body, bare }: MissingReturn,
  knowledge: LocalKnowledge,
): Repair<"addReturn" | "addReturnChoice" | "addThrowChoice">[] {
  const source = Source.of(sourceCode, path);
  const write = <Id extends string>(id: Id, code: (draft: Draft) => string): Repair<Id>[] => {
    const draft = new Draft(source);
    const statement = code(draft);
    if (bare) draft.replace(bare, `${statement};`);
    else draft.append(body, `${statement};`);
    return finish(draft, id, { statement });
  };
  const result = knowledge.resultOf(fn);
  const zeros = result ? knowledge.types.alternativesOf(result).map(zeroOf) : fn.returnType ? [] : ["undefined"];
  const zero = zeros.includes("null") ? "null" : zeros.find((value) => value !== undefined);
  return [
    ...(zero
      ? write(
          zero === "undefined" ? "addReturn" : "addReturnChoice",
          (draft) => `return ${zero === '""' ? draft.quote("") : zero}`,
        )
      : []),
    ...write("addThrowChoice", (draft) => `throw new Error(${draft.quote("No value to return")})`),
  ];
}

function zeroOf(type: TSESTree.TypeNode): string | undefined {
  switch (type.type) {
    case "TSNullKeyword":
      return "null";
    case "TSStringKeyword":
      return '""';
    case "TSNumberKeyword":
      return "0";
    case "TSBigIntKeyword":
      return "0n";
    case "TSBooleanKeyword":
    case "TSTypePredicate":
      return "false";
    case "TSArrayType":
      return "[]";
    case "TSTypeOperator":
      return type.operator === "readonly" && is(type.typeAnnotation, "TSArrayType") ? "[]" : undefined;
    case "TSTypeReference":
      return is(type.typeName, "Identifier") && /^(?:Readonly)?Array$/.test(type.typeName.name) ? "[]" : undefined;
    default:
      return undefined;
  }
}
