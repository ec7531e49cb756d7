import type { Node } from "../syntax/ast.js";
import { Scanner } from "../syntax/scanner.js";
import type { Token } from "../syntax/tokens.js";
import { contains, unparen, walk } from "../syntax/walk.js";

/** The members of `time` and `context` that give a channel, which a `range` can use with no channel syntax at all. */
const LIBRARY_CHANNELS = new Set(["After", "C", "Done", "NewTicker", "NewTimer", "Tick"]);

// Each matches whole tokens or their neighbours, so a file that matches neither cannot pass the scan below, however it
// is laid out. They rule most files out many times faster than scanning does.
const HINT = /<-|\b(?:chan|close|main)\b/;
const RANGE_HINTS = [/\brange\b/, new RegExp(`\\b(?:${[...LIBRARY_CHANNELS].join("|")})\\b`)];

/**
 * Whether a file could take part in a channel bug by itself. In a command a `go` statement is enough, since `main` may
 * fail to wait for it. Throws a `GoSyntaxError` on a token that is not Go.
 */
export function mentionsChannels(text: string): boolean {
  if (!HINT.test(text) && !RANGE_HINTS.every((hint) => hint.test(text))) return false;
  const scanner = new Scanner(text);
  let isCommand = false;
  let hasRange = false;
  let hasLibraryChannel = false;
  let previous: Token | undefined;
  while (scanner.token !== "EOF") {
    const { token } = scanner;
    if (token === "<-" || token === "chan" || (token === "go" && isCommand)) return true;
    if (token === "IDENT") {
      const name = text.slice(scanner.start, scanner.end);
      // After a dot or a receiver, `close` is a method.
      if (name === "close" && previous !== "." && previous !== ")") return true;
      if (previous === "package") isCommand = name === "main";
      hasLibraryChannel ||= previous === "." && LIBRARY_CHANNELS.has(name);
    }
    hasRange ||= token === "range";
    previous = token;
    scanner.next();
  }
  return hasRange && hasLibraryChannel;
}

/** Whether some code names a channel type, operates on a channel or starts a goroutine, not counting its callees. */
export function hasChannelSyntax(root: Node): boolean {
  return contains(root, isChannelSyntax);
}

function isChannelSyntax(node: Node): boolean {
  if (node.type === "UnaryExpr") return node.op === "<-";
  if (node.type !== "CallExpr") return ["ChanType", "SendStmt", "SelectStmt", "GoStmt"].includes(node.type);
  const callee = unparen(node.fun);
  return callee.type === "Ident" && callee.name === "close";
}

/** Every identifier in some code, whatever it refers to. */
export function namesIn(root: Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node) => node.type !== "Ident" || names.add(node.name));
  return names;
}

/** As `namesIn`, but a member is spelt `.name`. */
export function referencesIn(root: Node): Set<string> {
  const names = new Set<string>();
  const members = new Set<Node>();
  walk(root, (node) => {
    if (node.type === "SelectorExpr") members.add(node.sel);
    else if (node.type === "Ident") names.add(members.delete(node) ? `.${node.name}` : node.name);
  });
  return names;
}
