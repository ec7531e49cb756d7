import { Scanner } from "../syntax/scanner.js";
import type { Token } from "../syntax/tokens.js";

/** Channels that the standard library makes, which a `range` can use with no channel syntax at all. */
const libraryChannel = /\.(?:Tick|NewTicker|NewTimer)\(|\btime\.After\(|\brange\b.{1,200}\.(?:Done\(|C\b)/;
/** Rules most files out at the speed of a regular expression, though it matches in comments and strings too. */
const hint = /<-|\bchan\b|\bclose\s*\(|\bpackage\s+main\b/;

/**
 * Whether a file could take part in a channel bug by itself. In a command a `go` statement is enough, since `main` may
 * fail to wait for it. Throws a `GoSyntaxError` on a token that is not Go.
 */
export function mentionsChannels(text: string): boolean {
  if (libraryChannel.test(text)) return true;
  if (!hint.test(text)) return false;
  const scanner = new Scanner(text);
  const isName = (name: string): boolean =>
    scanner.end - scanner.start === name.length && text.startsWith(name, scanner.start);
  let isCommand = false;
  let previous: Token | undefined;
  while (scanner.token !== "EOF") {
    const { token } = scanner;
    if (token === "<-" || token === "chan" || (token === "go" && isCommand)) return true;
    // After a dot or a receiver it is a method.
    if (token === "IDENT" && previous !== "." && previous !== ")" && isName("close")) return true;
    if (previous === "package") isCommand = isName("main");
    previous = token;
    scanner.next();
  }
  return false;
}
