import type { ProducerEnd, Script } from "./script.js";

const TRANSFORMERS = [
  "undefined",
  "{ transform(value, out) { out.enqueue(value); } }",
  "{ async transform(value, out) { await null; out.enqueue(value); } }",
  "{ transform(value, out) { if (value !== 1) out.enqueue(value); } }",
  "{ transform(value, out) { out.enqueue(value); out.enqueue(value); } }",
  "{ transform() {}, flush(out) { out.enqueue(0); } }",
  "{ start(out) { out.enqueue(0); } }",
];

/** These end the stream themselves, so they are only used behind a pipe. */
const STOPPING_TRANSFORMERS = [
  "{ transform(value, out) { out.enqueue(value); if (value === 2) out.terminate(); } }",
  '{ transform(value, out) { if (value === 2) throw new Error("bad"); out.enqueue(value); } }',
];

function transformStream({ dice }: Script, transformers: string[]): string {
  const room = dice.chance(35) ? `, undefined, { highWaterMark: ${dice.between(1, 2)} }` : "";
  return `new TransformStream(${dice.pick(transformers)}${room})`;
}

/** Each declares `source`, and gives the producer's end unless the stream feeds itself. */
const SOURCES: ((script: Script) => ProducerEnd | undefined)[] = [
  (script) => {
    const isWatched = script.dice.chance(40);
    const cancel = isWatched ? ", cancel() { isOpen = false; }" : "";
    script.add(
      "let controller;",
      "let isOpen = true;",
      `const source = new ReadableStream({ start(own) { controller = own; }${cancel} });`,
    );
    const guard = isWatched ? "if (isOpen) " : "";
    return {
      send: (value) => `${guard}controller.enqueue(${value})`,
      close: `${guard}controller.close()`,
      fail: 'controller.error(new Error("failed"))',
      isAsync: false,
    };
  },
  (script) => {
    script.add(
      `const { readable: source, writable } = ${transformStream(script, TRANSFORMERS)};`,
      "const writer = writable.getWriter();",
    );
    return {
      send: (value) => `writer.write(${value})`,
      close: "writer.close()",
      fail: 'writer.abort(new Error("failed"))',
      isAsync: true,
    };
  },
  (script) => {
    const { dice } = script;
    const ending = dice.pick(["own.close()", "own.close()", 'own.error(new Error("failed"))', "return"]);
    script.add(
      "let count = 0;",
      "const source = new ReadableStream({",
      `  ${dice.pick(["", "async "])}pull(own) {`,
      `    if (count < ${dice.between(0, 3)}) own.enqueue(++count);`,
      `    else ${ending};`,
      "  },",
      `}, { highWaterMark: ${dice.between(0, 2)} });`,
    );
    return undefined;
  },
];

const CONSUMERS: ((script: Script, stream: string, leaves: boolean) => string[])[] = [
  (_, stream, leaves) => [
    `for await (const value of ${stream}) {`,
    leaves ? "  if (value >= 1) break;" : "  console.assert(value >= 0);",
    "}",
  ],
  ({ dice }, stream, leaves) => [
    `const reader = ${stream}.getReader();`,
    "for (;;) {",
    "  const { done, value } = await reader.read();",
    leaves ? "  if (done || value >= 1) break;" : "  if (done) break;",
    "}",
    dice.pick(["await reader.cancel();", "reader.releaseLock();"]),
  ],
  (script, stream, leaves) => {
    const { dice } = script;
    const write = leaves ? dice.pick(['throw new Error("enough");', 'own.error(new Error("enough"));']) : "";
    const options = dice.pick(["", "", "preventCancel: true", "preventClose: true", "signal"]);
    const given = options === "signal" ? `signal: ${script.signal()}` : options;
    return [`await ${stream}.pipeTo(new WritableStream({ write(value, own) { ${write} } }), { ${given} });`];
  },
];

export function webChain(script: Script): ProducerEnd | undefined {
  const { dice } = script;
  const end = dice.pick([SOURCES[0], SOURCES[1], ...SOURCES])(script);
  let stream = "source";
  if (dice.chance(35)) {
    const options = dice.chance(20) ? `, { signal: ${script.signal()} }` : "";
    script.add(
      `const piped = source.pipeThrough(${transformStream(script, [...TRANSFORMERS, ...STOPPING_TRANSFORMERS])}${options});`,
    );
    stream = "piped";
  }
  const isSplit = dice.chance(12);
  if (isSplit) script.add(`const [left, right] = ${stream}.tee();`);
  for (const branch of isSplit ? ["left", "right"] : [stream]) {
    const cancels = !isSplit && dice.chance(6);
    script.consumer(
      cancels ? [`await ${branch}.cancel();`] : dice.pick(CONSUMERS)(script, branch, !isSplit && dice.chance(25)),
    );
  }
  return end;
}
