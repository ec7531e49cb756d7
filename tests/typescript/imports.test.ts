import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "@typescript-eslint/parser";
import { describe, expect, it, onTestFinished } from "vitest";
import { librariesUsedIn } from "../../src/typescript/libraries/mentions.js";
import { describedLibraries } from "../../src/typescript/libraries/index.js";
import { check, expectMarks } from "../support/snippets.js";
import { lower } from "./findings.js";

const closedTwice = (start: string, make: string) => `${start}
  function run() { const ch = ${make}; ch.close(); ch.close(); } // want no-double-close`;

describe("import forms", () => {
  it.each([
    [`import { Chan } from "ts-chan";`, "new Chan()"],
    [`import { Chan as Pipe } from "ts-chan";`, "new Pipe()"],
    [`import * as lib from "ts-chan";`, "new lib.Chan()"],
    [`import lib from "ts-chan";`, `new lib["Chan"]()`],
    [`import lib = require("ts-chan");`, "new lib.Chan()"],
    [`const { Chan: Pipe } = require("ts-chan");`, "new Pipe()"],
    [`const lib = require("ts-chan"), Pipe = lib.Chan;`, "new Pipe()"],
    ["", `new (require("ts-chan").Chan)()`],
    [`const { Chan } = await import("ts-chan");`, "new Chan<string>() as any"],
    [`import Queue from "@nodeguy/channel";`, "Queue()"],
    [`const Queue = require("@nodeguy/channel");`, "new Queue()"],
  ])("%s %s", (start, make) => expectMarks(closedTwice(start, make)));

  it.each([
    ["", "ReadableStream"],
    ["", "globalThis.ReadableStream"],
    [`import { ReadableStream as Source } from "node:stream/web";`, "Source"],
    [`import web from "stream/web";`, "web.ReadableStream"],
  ])("%s new %s", (start, name) =>
    expectMarks(`${start} new ${name}({ start(c) { c.close(); c.close(); } }); // want no-double-close`),
  );

  it.each([
    `import { Chan } from "./chan.js"; // not "ts-chan"`,
    `import "ts-chan"; class Chan { close() {} }`,
    `let { Chan } = require("ts-chan"); Chan = Other;`,
  ])("does not go by the name: %s", (start) => expectMarks(closedTwice(start, "new Chan()").replace("// want", "//")));

  check(
    "a shadowed global",
    `export function f(ReadableStream) { new ReadableStream({ start(c) { c.close(); c.close(); } }); }`,
  );

  it("lowers nothing in a file with no channel", () => {
    expect(lower("export const stream = open(); stream.close(); stream.close();")).toBeUndefined();
    expect(lower("export type Body = ReadableStream<string>;")).toBeUndefined();
  });
});

describe.each([
  ...["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"].map((extension) => ({ extension, espree: false })),
  ...["js", "jsx", "mjs", "cjs"].map((extension) => ({ extension, espree: true })),
])(".$extension, espree: $espree", ({ extension, espree }) => {
  const start = extension.startsWith("c") ? `const { Chan } = require("ts-chan");` : `import { Chan } from "ts-chan";`;
  const options = { path: `module.${extension}`, espree };
  check("in a function", closedTwice(start, "new Chan()"), options);
  check(
    "at the top level",
    `${start}
    const ch = new Chan();
    function stop() { ch.close(); } // want no-double-close
    stop();
    stop();`,
    options,
  );
  if (extension.endsWith("x")) {
    check(
      "what JSX is given escapes",
      `${start} async function f() { const ch = new Chan(); render(<A onQuit={() => ch.close()} />); await ch.recv(); }`,
      options,
    );
  }
});

it("takes effect's major version from the nearest manifest", () => {
  const folder = mkdtempSync(join(tmpdir(), "chanlint-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const program = parse(`import { Queue } from "effect";`, { tokens: true });
  const rowFor = () => librariesUsedIn(program, join(folder, "src", "a.ts"), {})[0].name;
  writeFileSync(join(folder, "package.json"), `{ "dependencies": { "effect": "^3.1.0" } }`);
  expect(rowFor()).toBe("effect 3");
  mkdirSync(join(folder, "node_modules", "effect"), { recursive: true });
  writeFileSync(join(folder, "node_modules", "effect", "package.json"), `{ "version": "4.0.0" }`);
  expect(rowFor()).toBe("effect 4");
});

describe("settings.chanlint.channels", () => {
  const mailbox = {
    make: "new Mailbox(capacity)",
    send: "await ch.put(value)",
    receive: "await ch.take()",
    close: "ch.seal()",
    capacity: 0,
    secondClose: "throws",
  };
  const settingsFor = (...channels: unknown[]) => ({ chanlint: { channels } });
  const faulty = (start: string) => `${start}
    export function twice() { const box = new Mailbox(); box.seal(); box.seal(); } // want no-double-close
    export async function full() { const box = new Mailbox(1); await box.put(1); await box.put(2); } // want no-deadlock
    export async function open() { for await (const letter of new Mailbox()) console.log(letter); } // want no-unclosed-range
    export async function late(box: Mailbox) { box.seal(); await box.put(1); } // want no-send-after-close`;

  check("a local class", faulty("class Mailbox { seal() {} }"), { settings: settingsFor(mailbox) });
  check("an imported class", faulty(`import { Mailbox } from "~/util";`), { settings: settingsFor(mailbox) });
  check("a package", faulty(`import { Mailbox } from "@acme/mail";`), {
    settings: settingsFor({ ...mailbox, from: "@acme/mail" }),
  });
  check("a file", faulty(`import { Mailbox } from "../lib/mailbox.js";`), {
    settings: settingsFor({ ...mailbox, from: "./src/lib/mailbox.ts" }),
  });
  check("not another package's", faulty(`import { Mailbox } from "imap";`).replaceAll("// want", "//"), {
    settings: settingsFor({ ...mailbox, from: "@acme/mail" }),
  });
  check(
    "functions",
    `import * as q from "queues";
    const ch = q.create();
    q.delete(ch);
    q.add(1, ch); // want no-send-after-close`,
    { settings: settingsFor({ from: "queues", make: "create()", send: "add(value, ch)", close: "delete(ch)" }) },
  );

  it.each([
    [{ ...mailbox, recieve: "ch.take()" }, "channels[1].recieve is not a known key"],
    [{ make: "new Mailbox()" }, "channels[1].send is missing"],
    [{ ...mailbox, send: "put" }, `channels[1].send must be a call, such as "await ch.put(value)", but it is "put".`],
    [{ ...mailbox, send: "ch.put(item)" }, "channels[1].send must call what is sent `value`"],
    [{ ...mailbox, close: "seal()" }, "channels[1].close must call the channel `ch`"],
    [{ ...mailbox, iterate: "ch.each()" }, "channels[1].iterate must be"],
    [{ ...mailbox, secondClose: true }, `channels[1].secondClose must be one of "harmless", "throws", but it is true.`],
    [{ ...mailbox, capacity: -1 }, "channels[1].capacity must be a whole number"],
    [{ ...mailbox, from: [3] }, "channels[1].from must be a string or a list of strings"],
    ["Mailbox", "channels[1] must be an object"],
  ])("names the key in %j", (entry, message) => {
    expect(() => describedLibraries(settingsFor(mailbox, entry))).toThrow(`settings.chanlint.${message}`);
  });

  it("wants a list", () => {
    expect(() => describedLibraries({ chanlint: { channels: mailbox } })).toThrow(
      "settings.chanlint.channels must be a list",
    );
  });
});
