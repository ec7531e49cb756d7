import { caught, type ProducerEnd, type Script } from "./script.js";

/** Some sends and an ending, which may be missing, early or repeated. */
function operationsOf({ dice }: Script, end: ProducerEnd): string[] {
  const sends = Array.from({ length: dice.between(0, 3) }, (_, index) => end.send(index + 1));
  const ending = dice.chance(80) ? end.close : end.fail;
  const slips = [[], [ending, end.close], [ending, end.send(9)], [ending, end.fail]];
  return [...sends, ...(dice.chance(70) ? [ending] : dice.pick(slips))];
}

/** Each way to have an operation run at a tick. */
const TRIGGERS: ((script: Script, tick: string, body: string[], isAsync: boolean) => void)[] = [
  (script, tick, body) => script.task([`await ${tick};`, ...body]),
  (script, tick, body, isAsync) => {
    const emitter = `emitter_${tick}`;
    script.add(
      `const ${emitter} = new ${script.use("EventEmitter", "events")}();`,
      `${tick}.then(() => ${emitter}.emit("go"));`,
    );
    if (isAsync || script.dice.chance(30)) {
      script.task([`await ${script.use("once", "events")}(${emitter}, "go");`, ...body]);
      return;
    }
    const listener = `on_${tick}`;
    script.add(`function ${listener}() {`, ...body.map((line) => `  ${line}`), "}");
    const methods = script.dice.pick([["on"], ["once"], ["on"], ["on", "on"], ["on", "on", "off"], ["once", "off"]]);
    script.add(...methods.map((method) => `${emitter}.${method}("go", ${listener});`));
  },
  (script, tick, body, isAsync) => {
    const stop = `abort_${tick}`;
    script.add(`const ${stop} = new AbortController();`, `${tick}.then(() => ${stop}.abort());`);
    if (isAsync) {
      script.task([`await new Promise((resolve) => ${stop}.signal.addEventListener("abort", resolve));`, ...body]);
      return;
    }
    const listener = `on_${tick}`;
    script.add(`function ${listener}() {`, ...body.map((line) => `  ${line}`), "}");
    const methods = script.dice.pick([["add"], ["add"], ["add", "add"], ["add", "add", "remove"]]);
    script.add(...methods.map((method) => `${stop}.signal.${method}EventListener("abort", ${listener});`));
  },
];

export function producerOf(script: Script, end: ProducerEnd): void {
  const { dice } = script;
  const isGuarded = dice.chance(25);
  const groups: string[][] = [];
  for (const operation of operationsOf(script, end)) {
    const line = end.isAsync ? `await ${operation};` : `${operation};`;
    if (groups.length > 0 && !end.isAsync && dice.chance(35)) groups.at(-1).push(line);
    else groups.push([line]);
  }
  script.takeTicks(groups.length).forEach((tick, index) => {
    dice.pick([TRIGGERS[0], ...TRIGGERS])(script, tick, isGuarded ? caught(groups[index]) : groups[index], end.isAsync);
  });
}
