import { expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { applySuggestion, lintFiles } from "../support/cases.js";

const MAILBOX = {
  from: "./lib/mailbox",
  make: "mailbox()",
  send: "post(ch, value)",
  close: "seal(ch)",
};

function repaired(file: string, text: string) {
  const config = [...chanlint.configs.recommended, { settings: { chanlint: { channels: [MAILBOX] } } }];
  const [report] = lintFiles({ [file]: text }, config);
  return applySuggestion(text, report.suggestions[0]);
}

/** A producer that never closes, with `medium`'s exports under this prefix. */
const unclosed = (prefix = "") => `
async function main() {
  const tracks = ${prefix}chan(1);
  await ${prefix}put(tracks, "intro");
  await ${prefix}repeatTake(tracks, async (title) => console.log(title));
}
main();
`;
const closed = (call: string, prefix = "") => unclosed(prefix).replace('"intro");', `"intro");\n  ${call};`);

test.each([
  {
    title: "adds a name to a require",
    file: "main.cjs",
    head: 'const { chan, put, repeatTake } = require("medium");',
    wanted: `const { chan, put, repeatTake, close } = require("medium");${closed("close(tracks)")}`,
  },
  {
    title: "adds a line to a list with one name on each",
    head: 'import {\n  chan,\n  put,\n  repeatTake, // never ends\n} from "medium";',
    wanted: `import {\n  chan,\n  put,\n  repeatTake, // never ends\n  close,\n} from "medium";${closed("close(tracks)")}`,
  },
  {
    title: "uses the name that the file gave it",
    head: 'import { chan, put, repeatTake, close as shut } from "medium";',
    wanted: `import { chan, put, repeatTake, close as shut } from "medium";${closed("shut(tracks)")}`,
  },
  {
    title: "renames an import whose name is taken",
    file: "main.tsx",
    head: 'import { chan, put, repeatTake } from "medium";\nexport const close = <button />;',
    wanted:
      'import { chan, put, repeatTake, close as closeChannel } from "medium";\nexport const close = <button />;' +
      closed("closeChannel(tracks)"),
  },
  {
    title: "goes through a namespace",
    head: 'import * as csp from "medium";',
    prefix: "csp.",
    wanted: `import * as csp from "medium";${closed("csp.close(tracks)", "csp.")}`,
  },
])("a suggestion $title", ({ file = "main.js", head, prefix, wanted }) => {
  expect(repaired(file, head + unclosed(prefix))).toBe(wanted);
});

test("a suggestion imports from a described module by the file's own path to it", () => {
  const program = (names: string, close: string) =>
    `import { ${names} } from "../lib/mailbox.js";

const letters = mailbox();
post(letters, "hello");${close}
for await (const letter of letters) console.log(letter);
`;
  expect(repaired("main.ts", program("mailbox, post", ""))).toBe(program("mailbox, post, seal", "\nseal(letters);"));
});
