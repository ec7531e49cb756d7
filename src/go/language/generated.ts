import { GoSyntaxError } from "../syntax/error.js";
import { Scanner } from "../syntax/scanner.js";

/** Space and comments. In Go the package clause ends them. */
const headerPart = /\s+|\/\/.*|\/\*[^]*?\*\//gy;
const marker = /^\/\/ Code generated .* DO NOT EDIT\.$/;
/** Such as `//line lexer.rl:12`, which says that the code was made from a file that is not Go. */
const grammarDirective = /^\/\/line \S+(?<!\.go|:\d+)(?::\d+){1,2}\r?$/m;

/** Follows Go's convention of a `// Code generated ... DO NOT EDIT.` line, and knows the tools that predate it. */
export function isGenerated(text: string): boolean {
  for (const [part] of text.matchAll(headerPart)) {
    if (marker.test(part)) return true;
  }
  return text.includes("//line ") && grammarDirective.test(text) && hasGrammarDirective(text);
}

/** A generator's own source may hold such a line in a string, so only a comment counts. */
function hasGrammarDirective(text: string): boolean {
  try {
    const scanner = new Scanner(text);
    for (;;) {
      for (const { start, end } of scanner.comments.splice(0)) {
        const startsLine = start === 0 || text[start - 1] === "\n";
        if (startsLine && text.startsWith("//", start) && grammarDirective.test(text.slice(start, end))) return true;
      }
      if (scanner.token === "EOF") return false;
      scanner.next();
    }
  } catch (error) {
    if (error instanceof GoSyntaxError) return false;
    throw error;
  }
}
