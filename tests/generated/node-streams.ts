import type { ProducerEnd, Script } from "./script.js";

function made(script: Script, kind: string, options = ""): string {
  return `new ${script.use(kind, "stream")}({ objectMode: true${options && ", "}${options} })`;
}

function duplex(script: Script, options = ""): string {
  if (script.dice.chance(60)) return made(script, "PassThrough", options);
  const hook = script.dice.pick([
    "transform(value, encoding, done) { done(null, value); }",
    "transform(value, encoding, done) { if (value !== 1) this.push(value); done(); }",
    "transform(value, encoding, done) { done(); }, flush(done) { done(null, 1); }",
  ]);
  return made(script, "Transform", [hook, options].filter(Boolean).join(", "));
}

const CONSUMERS: ((script: Script, stream: string, leaves: boolean) => string[])[] = [
  (_, stream, leaves) => [
    `for await (const value of ${stream}) {`,
    leaves ? "  if (value >= 1) break;" : "  console.assert(value >= 0);",
    "}",
  ],
  (_, stream) => [`await ${stream}.toArray();`],
  (script, stream, leaves) => {
    const sink = made(
      script,
      "Writable",
      `write(value, encoding, done) { done(${leaves ? 'new Error("enough")' : ""}); }`,
    );
    const options = script.dice.chance(25) ? `, { signal: ${script.signal()} }` : "";
    return [`await ${script.use("pipeline", "stream/promises")}(${stream}, ${sink}${options});`];
  },
];

export function nodeChain(script: Script): ProducerEnd {
  const { dice } = script;
  const isPushed = dice.chance(35);
  const signal = dice.chance(12) ? `signal: ${script.signal()}` : "";
  const source = isPushed
    ? made(script, "Readable", ["read() {}", signal].filter(Boolean).join(", "))
    : duplex(script, signal);
  script.add(`const source = ${source};`, 'source.on("error", () => {});');
  const way = dice.pick(["direct", "direct", "pipe", "events"]);
  if (way !== "direct") script.add(`const piped = ${duplex(script)};`, 'piped.on("error", () => {});');
  if (way === "pipe") script.add(`source.pipe(piped${dice.chance(15) ? ", { end: false }" : ""});`);
  if (way === "events") {
    script.add('source.on("data", (value) => piped.write(value));');
    script.add(`source.on("${dice.pick(["end", "close"])}", () => piped.end());`);
  }
  script.consumer(dice.pick(CONSUMERS)(script, way === "direct" ? "source" : "piped", dice.chance(25)));
  return {
    send: (value) => `source.${isPushed ? "push" : "write"}(${value})`,
    close: isPushed ? "source.push(null)" : "source.end()",
    fail: 'source.destroy(new Error("failed"))',
    isAsync: false,
  };
}
