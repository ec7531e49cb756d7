import { walk } from "../../dist/go/syntax/walk.js";

const isCallOf = (node, name) => node?.type === "CallExpr" && node.fun.type === "Ident" && node.fun.name === name;

function nodesOf(root, test) {
  const found = [];
  walk(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

/** `close(ch)` and `defer close(ch)` */
function closesOf(tree) {
  const callOf = (node) => (node.type === "ExprStmt" ? node.x : node.type === "DeferStmt" ? node.call : undefined);
  return nodesOf(tree, (node) => isCallOf(callOf(node), "close") && callOf(node).args.length === 1).map(
    (statement) => ({ statement, channel: callOf(statement).args[0] }),
  );
}

/** `name := make(chan T, size)` where a `go` statement of the same function sends on `name` or is handed it. */
function resultChannelsOf(declaration) {
  const named = (name) => (node) => node.type === "Ident" && node.name === name;
  const feeds = ({ call }, name) =>
    call.args.some(named(name)) ||
    nodesOf(call, (node) => node.type === "SendStmt" && named(name)(node.chan)).length > 0;
  const starts = nodesOf(declaration, (node) => node.type === "GoStmt");
  return nodesOf(declaration, (node) => node.type === "AssignStmt" && isCallOf(node.rhs[0], "make"))
    .filter(({ lhs: [target] }) => target.type === "Ident" && starts.some((start) => feeds(start, target.name)))
    .map(({ rhs: [make] }) => make)
    .filter(({ args: [type, size] }) => type?.type === "ChanType" && size && size.value !== "0");
}

/** The send of a select that has no default and otherwise only receives. */
function guardedSendsOf(tree) {
  return nodesOf(tree, (node) => node.type === "SelectStmt").flatMap(({ body: { list: arms } }) => {
    const sends = arms.filter(({ comm }) => comm?.type === "SendStmt");
    return sends.length === 1 && arms.length > 1 && arms.every(({ comm }) => comm) ? sends : [];
  });
}

/** Each gives the edits that break a file in one way. No edit adds or removes a line, so findings can be compared. */
export const BREAKS = {
  "delete-close": (tree, textOf) =>
    closesOf(tree).map(({ statement, channel }) => replace(statement, `_ = ${textOf(channel)}`)),
  "repeat-close": (tree, textOf) =>
    closesOf(tree).map(({ statement }) => replace(statement, `${textOf(statement)}; ${textOf(statement)}`)),
  "remove-buffer": (tree, textOf) =>
    tree.decls.flatMap(resultChannelsOf).map((make) => replace(make, `make(${textOf(make.args[0])})`)),
  "send-in-default": (tree, textOf) =>
    guardedSendsOf(tree).map(({ start, colon, comm }) =>
      replace({ start, end: colon + 1 }, `default: ${textOf(comm)};`),
    ),
};

function replace({ start, end }, text) {
  return { start, end, text };
}
