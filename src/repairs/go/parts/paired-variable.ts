import { isSignatureFree } from "../../../go/checks/signatures.js";
import { loadPackage } from "../../../go/packages/index.js";
import type { CompositeLit, Field, FuncDecl, FuncLit, Node } from "../../../go/syntax/ast.js";
import { isExported, memberOf } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import type { Draft } from "../editing/draft.js";
import { startsLine } from "../editing/lines.js";
import { replacementsOf } from "../reading/mentions.js";
import { callThrough, usesOf } from "../reading/operations.js";
import {
  declarationOf,
  isParameter,
  lastNameOf,
  parametersOf,
  type Reference,
  referenceOf,
  spellAt,
  typeOfReference,
} from "../reading/reference.js";
import { fieldOf, inAllFiles, literalsOf, mayBeCopied, mayGainField } from "../reading/structs.js";

/** Something that a repair adds beside a channel and that must be at hand wherever the channel is. */
export interface PairedVariableKind {
  /** Its name where only one function sees it. Absent to use the long name there too. */
  readonly shortName?: string;
  /** Added to the channel's name to make its long name. */
  readonly suffix: string;
  /** For a field that stands for this function, and not for the channel, which may then be replaced. */
  readonly namedAfter?: string;
  type(at: Cursor): string;
  parameterType(at: Cursor): string;
  /** Its first value. Without one it is passed by pointer, and must not be copied. */
  readonly value?: string;
  /**
   * Makes it a local variable whose close is deferred, which the channels of one block share. Tells the channels for
   * which that is right.
   */
  closedOnReturnFor?(channel: Reference): boolean;
}

export const DONE: PairedVariableKind = {
  shortName: "done",
  suffix: "Done",
  type: () => "chan struct{}",
  parameterType: () => "<-chan struct{}",
  value: "make(chan struct{})",
};

/** Declares a paired variable where its channel is declared, be that a variable or a field, and passes it along with it. */
export class PairedVariable {
  private readonly names = new Map<Node, string>();

  constructor(
    private readonly draft: Draft,
    private readonly kind: PairedVariableKind,
  ) {}

  /** Spells the paired variable of a channel at a cursor. */
  at(cursor: Cursor, channel: Reference | undefined): string {
    if (!channel) return this.draft.abandon();
    const { variable, fields } = channel;
    if (fields.length === 0 && (isParameter(variable) || !this.kind.closedOnReturnFor)) {
      return this.once(variable.ident, () => this.declareVariable(channel));
    }
    if (this.kind.closedOnReturnFor) {
      const block = fields.length === 0 ? declarationOf(variable).statement?.parent : undefined;
      if (!block || !this.kind.closedOnReturnFor(channel)) return this.draft.abandon();
      return this.once(block.node, () => this.declareVariable(channel));
    }
    const holder = { variable, fields: fields.slice(0, -1) };
    const field = fieldOf(holder, lastNameOf(channel), cursor);
    if (!field) return this.draft.abandon();
    const name = this.once(field.node, () => this.declareField(field, holder, lastNameOf(channel)));
    return `${spellAt(holder, cursor) ?? this.draft.abandon()}.${name}`;
  }

  private once(key: Node, declare: () => string): string {
    const name = this.names.get(key) ?? declare();
    this.names.set(key, name);
    return name;
  }

  private longName(channel: string): string {
    return channel.charAt(0).toLowerCase() + channel.slice(1) + this.kind.suffix;
  }

  private declareVariable(channel: Reference): string {
    const { draft, kind } = this;
    const { variable } = channel;
    const declaration = declarationOf(variable);
    const long = variable.name === kind.shortName ? "quit" : this.longName(variable.name);
    const name = draft.freshName(declaration, variable.local ? (kind.shortName ?? long) : long, long);
    this.names.set(variable.ident, name);
    if (variable.usage.writes.length > 0) return draft.abandon();
    if (isParameter(variable)) {
      this.addParameter(declaration, name);
      return name;
    }
    const assigned = kind.value === undefined ? undefined : `${name} ${variable.local ? ":=" : "="} ${kind.value}`;
    const code = variable.local && assigned ? assigned : `var ${assigned ?? `${name} ${kind.type(declaration)}`}`;
    const holder = variable.local ? declaration.statement?.as("AssignStmt", "DeclStmt") : declaration.around("GenDecl");
    if (!holder) return draft.abandon();
    const close = kind.closedOnReturnFor ? `\ndefer ${draft.builtin(holder, "close")}(${name})` : "";
    draft.insertAfter(holder, variable.local ? code + close : `\n${code}`);
    return name;
  }

  /** Goes after the channel's own parameter, in the function and in all its calls. */
  private addParameter(parameter: Cursor, name: string): void {
    const { draft, kind } = this;
    const [fn, group] = [parameter.function, parameter.around("Field")];
    if (!fn || !group || !mayChangeSignature(fn)) {
      draft.abandon();
      return;
    }
    const parameters: (Node | undefined)[] = parametersOf(fn.node);
    appendToList(draft, group, `${name} ${kind.parameterType(fn.body[0] ?? parameter)}`);
    for (const use of usesOf(fn)) {
      const call = callThrough(use);
      const previous = call?.node.args[parameters.indexOf(group.node.names.at(-1))];
      const channel = referenceOf(use, call?.node.args[parameters.indexOf(parameter.node)]);
      if (!call || !previous || !channel) draft.abandon();
      else {
        const isPointer = channel.fields.length === 0 && isParameter(channel.variable);
        const address = kind.value === undefined && !isPointer ? "&" : "";
        appendToList(draft, call.locate(previous), address + this.at(call, channel));
      }
    }
  }

  private declareField(field: Cursor<Field>, holder: Reference, channel: string): string {
    const { draft, kind } = this;
    const struct = field.around("StructType");
    const name = this.longName(kind.namedAfter ?? channel);
    if (!struct || memberOf(typeOfReference(holder), name).kind !== "unseen") return draft.abandon();
    const whole = inAllFiles(struct);
    if (!whole || !mayGainField(whole) || (kind.value === undefined && mayBeCopied(whole))) return draft.abandon();
    const needsEdit = ({ node }: Cursor<CompositeLit>): boolean =>
      kind.value !== undefined || node.elts.some(({ type }) => type !== "KeyValueExpr");
    const isElsewhere = ({ scope }: Cursor): boolean => scope.file.source.path !== struct.scope.file.source.path;
    if (literalsOf(whole).filter(isElsewhere).some(needsEdit)) return draft.abandon();
    const isReplaced = replacementsOf({ ...holder, fields: [...holder.fields, channel] }).length > 0;
    if (isReplaced && kind.namedAfter === undefined) return draft.abandon();
    draft.insertAfter(field, `${name} ${kind.type(field)}`);

    let initialised = kind.value === undefined;
    for (const literal of literalsOf(struct)) {
      const entries = literal.node.elts.map((element) => literal.locate(element).as("KeyValueExpr"));
      if (entries.includes(undefined)) draft.abandon();
      const entry = entries.find((other) => other?.textOf(other.node.key) === channel);
      if (kind.value === undefined) continue;
      if (!entry) return draft.abandon();
      appendToList(draft, entry, `${name}: ${kind.value}`);
      initialised = true;
    }
    return initialised ? name : draft.abandon();
  }
}

/** Adds an item after another in a list with commas, on a line of its own if the other has one. */
export function appendToList(draft: Draft, previous: Cursor, item: string): void {
  const { text } = previous.scope.file.source;
  const { start, end } = previous.node;
  if (startsLine(text, start) && /^,[ \t]*(?:\/\/|\r?\n)/.test(text.slice(end))) {
    draft.insertAfter(previous, `${item},`, end + 1);
  } else draft.edit(previous, { start: end, end }, `, ${item}`);
}

/** Whether all that depends on a function's parameters is in sight. */
export function mayChangeSignature({ node, parent, scope }: Cursor<FuncDecl | FuncLit>): boolean {
  // A variable that is declared apart from its function has a type of its own.
  if (node.type === "FuncLit")
    return !parent?.as("ValueSpec")?.node.typeExpr && parent?.as("AssignStmt")?.node.tok !== "=";
  const { name } = node.name;
  const { path, text } = scope.file.source;
  const tests = loadPackage(path, text, { tests: true }).files.filter(
    (file) => file.isTest && file.source.path !== path,
  );
  const isPublic = isExported(name) && scope.pkg.source.name !== "main";
  return !isPublic && isSignatureFree(scope, node) && !tests.some(({ source }) => source.text.includes(`${name}(`));
}
