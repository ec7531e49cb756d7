import {
  classAt,
  is,
  isCall,
  isFunction,
  isStep,
  isWithin,
  keyName,
  localLineage,
  type Node,
  type NodeOf,
  ownerOf,
  siblingsOf,
  stepsOf,
} from "../../typescript/source/syntax.js";
import { descendantsOf } from "../../typescript/source/tree.js";
import type { Channel } from "./channel.js";
import { block } from "./editing/layout.js";
import type { Proposal } from "./proposal.js";

/** The step that makes the channel. What is declared beside it exists once for each channel. */
function homeOf({ made }: Channel): Node | undefined {
  const around = made ? localLineage(made) : [];
  return around.some((node) => is(node, "PropertyDefinition")) ? undefined : around.find(isStep);
}

/** The class that has one such channel for each instance. A hub that makes one for each client is none. */
function owningClass(channel: Channel): NodeOf<"ClassBody"> | undefined {
  const { made } = channel;
  if (!made) return undefined;
  const isKept = channel.handlesAt(made).some((handle) => is(handle, "MemberExpression"));
  return isKept || !homeOf(channel) ? classAt(made) : undefined;
}

/** Whether the node is run for this channel alone, as opposed to being shared by all that the code makes. */
export function belongsTo(channel: Channel, node: Node): boolean {
  const scope = homeOf(channel)?.parent;
  return [scope, owningClass(channel)].some((outer) => outer && isWithin(node, outer));
}

export interface State {
  readonly names: [string, ...string[]];
  readonly type?: string;
  readonly initial?: string;
  readonly isConstant?: boolean;
  /** Where it is needed, besides the channel's hooks. */
  readonly users: readonly Node[];
}

/** Declares a variable, or else a field, that lives as long as the channel. Gives the way to write it. */
export function declareState(channel: Channel, proposal: Proposal, state: State): string {
  const { source, made } = channel;
  const home = homeOf(channel);
  const scope = home?.parent;
  if (home && scope && state.users.every((user) => isWithin(user, scope))) {
    const name = proposal.freshName(scope, ...state.names);
    declareBeside(
      channel,
      proposal,
      `${state.isConstant ? "const" : "let"} ${name}${annotationOf(proposal, state)};`,
      state.users,
    );
    return name;
  }
  const owner = owningClass(channel);
  const cancel = channel.hook("cancel");
  const users = cancel ? [...state.users, cancel.body] : state.users;
  if (!owner || !made || users.some((user) => classAt(user) !== owner)) return proposal.decline();
  const taken = owner.body.flatMap((member) => ("key" in member ? (keyName(member.key) ?? []) : []));
  const mark = source.isTypeScript && !taken.some((name) => name.startsWith("#")) ? "" : "#";
  const name = state.names.map((wish) => mark + wish).find((wish) => !taken.includes(wish)) ?? proposal.decline();
  // Fields are set in order, and a hook may run as soon as the channel is made.
  const next = owner.body.find((member) => !is(member, "PropertyDefinition") || isWithin(made, member));
  const previous = next && owner.body[owner.body.indexOf(next) - 1];
  const field = `${mark ? "" : "private "}${name}${annotationOf(proposal, state)};`;
  if (previous) proposal.addMember(previous, "after", field);
  else if (next) proposal.addMember(next, "before", `${field}\n`);
  return `this.${name}`;
}

function annotationOf({ source }: Proposal, { type, initial }: Pick<State, "type" | "initial">): string {
  return (type && source.isTypeScript ? `: ${type} | undefined` : "") + (initial ? ` = ${initial}` : "");
}

function declareBeside(channel: Channel, proposal: Proposal, declaration: string, users: readonly Node[]): void {
  const home = homeOf(channel);
  const first = home && siblingsOf(home).find((step) => step === home || users.some((user) => isWithin(user, step)));
  if (first) proposal.beforeResult(first, declaration);
  else proposal.decline();
}

/** Moves a variable's declaration out of a hook, to where the other hooks see it. Its value is assigned as before. */
export function hoist(
  channel: Channel,
  proposal: Proposal,
  declarator: NodeOf<"VariableDeclarator">,
  state: Pick<State, "type" | "initial">,
): void {
  const { source } = channel;
  const { id, init, parent: declaration } = declarator;
  const scope = homeOf(channel)?.parent;
  if (!is(id, "Identifier") || !scope || !isWithin(id, scope) || declaration.declarations.length > 1) {
    proposal.decline();
    return;
  }
  const variable = source.variable(id.name, id);
  const isCompeting = (node: Node): boolean =>
    is(node, "Identifier") && node.name === id.name && ![variable, undefined].includes(source.variable(id.name, node));
  if (source.variable(id.name, scope) ?? descendantsOf(scope).some(isCompeting)) proposal.decline();
  // It may now be undefined, which the compiler cannot rule out inside another function.
  for (const { identifier } of source.isTypeScript && state.initial === undefined ? (variable?.references ?? []) : []) {
    const { parent } = identifier;
    if (ownerOf(identifier) === ownerOf(id)) continue;
    if (isCall(parent) && parent.callee === identifier && !parent.optional) proposal.suffix(identifier, "?.");
    else if (is(parent, "MemberExpression") && !parent.optional)
      proposal.suffix(identifier, parent.computed ? "?." : "?");
  }
  declareBeside(channel, proposal, `let ${id.name}${annotationOf(proposal, state)};`, [id]);
  if (init && state.initial === undefined) proposal.replace([declaration.range[0], id.range[1]], id.name);
  else proposal.remove(declaration);
}

/** Where the lines of `addToCancel` run, as far as names go. */
export function cancelPlace(channel: Channel): Node | undefined {
  return channel.hook("cancel")?.body ?? channel.hooks;
}

/** Has the channel run these lines first when its consumer cancels. */
export function addToCancel(channel: Channel, proposal: Proposal, lines: readonly string[]): void {
  if (lines.length === 0 || !channel.hooks) return;
  const cancel = channel.hook("cancel");
  const last = channel.hooks.properties.at(-1);
  if (cancel) {
    const [first] = stepsOf(cancel.body);
    if (first) proposal.beforeResult(first, lines.join("\n"));
    else proposal.append(cancel.body, lines.join("\n"));
  } else if (
    !last ||
    channel.hookProperty("cancel") ||
    channel.hooks.properties.some((item) => is(item, "SpreadElement"))
  ) {
    proposal.decline();
  } else {
    const usesArrows = is(last, "Property") && !last.method && isFunction(last.value);
    const head = usesArrows || lines.some((line) => /\bthis\b/.test(line)) ? "cancel: () =>" : "cancel()";
    proposal.appendItem(last, `${head} ${block(...lines)}`);
  }
}
