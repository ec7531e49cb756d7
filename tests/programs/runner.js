// Runs compiled programs on a virtual clock and reports what goes wrong. Usage: runner.js FOLDER REPORT PROGRAM...
// Nothing here is timed: a program hangs when it still waits after the event loop has run dry.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import FakeTimers from "@sinonjs/fake-timers";
import { Chan, Select } from "ts-chan";

const MOST_TIMERS = 60;
const MOST_POLLS = 10_000;
/** A client leaves an endless feed after this many chunks. */
const MOST_CHUNKS = 12;

/** Every handler meets every one of these clients. `leaves` is how many chunks the client takes first. */
const VISITS = [
  { name: "all goes well" },
  { name: "the backend fails at once", backend: { failAtCall: 1 } },
  { name: "the backend fails later", backend: { failAtCall: 2 } },
  { name: "the backend is slow", backend: { delay: 60_000 } },
  { name: "the client cancels at once", leaves: 0 },
  { name: "the client cancels after a chunk", leaves: 1 },
  { name: "the client cancels while the backend is slow", leaves: 1, backend: { delay: 60_000 } },
  { name: "the client cancels and the backend fails", leaves: 0, backend: { failAtCall: 1 } },
  { name: "the request is aborted after a chunk", leaves: 1, aborts: true },
  { name: "the request is aborted after the last chunk", aborts: true },
];

const [folder, report, ...programs] = process.argv.slice(2);
const urlOf = (file) => pathToFileURL(join(folder, file)).href;
const backend = await import(urlOf("backend.js"));
const clock = FakeTimers.install({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"] });

let run;
let imports = 0;
const note = (symptom, detail) => run.faults.push({ symptom, detail: `${run.name}: ${detail}` });
class Spin extends Error {}
const noteError = (error) => note(error instanceof Spin ? "spins" : "throws", String(error));
process.on("uncaughtException", noteError).on("unhandledRejection", noteError);
console.log = (...parts) => run.output.push(parts.map(String).join(" "));
console.warn = console.error = () => {};

// A loop that never yields cannot be watched from outside, so the polls count themselves.
for (const [prototype, name] of [
  [Chan.prototype, "tryRecv"],
  [Select.prototype, "poll"],
]) {
  const poll = prototype[name];
  prototype[name] = function () {
    if (++run.polls > MOST_POLLS) throw new Spin(`${name}() found nothing ${MOST_POLLS} times`);
    return poll.call(this);
  };
}

const idle = () => new Promise((resolve) => process.once("beforeExit", () => setImmediate(resolve)));

async function observe(name, conditions, task) {
  run = { name, faults: [], output: [], polls: 0 };
  backend.reset(conditions);
  let waiting = true;
  task()
    .catch(noteError)
    .finally(() => (waiting = false));
  await idle();
  for (let fired = 0; fired < MOST_TIMERS && clock.countTimers() > 0; fired++) {
    try {
      clock.next();
    } catch (error) {
      noteError(error);
    }
    await idle();
  }
  if (waiting) note("hangs", "nothing is left to wake it");
  else if (clock.countTimers() > 0) note("leaks", "a timer keeps running");
  if (backend.ledger.connections > 0) note("leaks", "a task never gives its connection back");
  clock.reset();
  return run;
}

/** Reads a handler's response as a client would. Gives the text, or nothing if it saw a failure or left. */
async function readResponse(handler, { leaves = MOST_CHUNKS, aborts }) {
  const connection = new AbortController();
  const request = new Request("https://shop.example/feed");
  Object.defineProperty(request, "signal", { value: connection.signal });
  let chunks;
  try {
    const response = await handler(request);
    chunks = (response instanceof Readable ? response : response.body)[Symbol.asyncIterator]();
    if (response instanceof Readable && leaves === 0) return void response.destroy();
  } catch (error) {
    if (backend.ledger.failed) return undefined;
    throw error;
  }
  let text = "";
  try {
    for (let count = 0; count < leaves; count++) {
      const { done, value } = await chunks.next();
      if (done && aborts) connection.abort();
      if (done) return text;
      text += Buffer.from(value).toString();
    }
  } catch (error) {
    if (!backend.ledger.failed) note(backend.ledger.issued.length > 0 ? "loses data" : "throws", String(error));
    return undefined;
  }
  if (aborts) {
    connection.abort();
    await new Promise(setImmediate);
  }
  chunks.return().catch(() => {});
  return undefined;
}

function checkDelivery(text, { delay }) {
  const { failed, issued } = backend.ledger;
  if (failed && !/error/.test(text)) note("loses data", `the response ends as if it were complete: ${text}`);
  // A handler may give up on a slow backend.
  const missing = failed || delay ? [] : issued.filter((answer) => !text.includes(answer));
  if (missing.length > 0) note("loses data", `${missing.join(", ")} never arrives`);
}

/** Keeps the bus busy for longer than a client stays, as long as anyone listens. */
function publishNews(count = 1) {
  setTimeout(() => {
    if (count < 2 * MOST_CHUNKS && backend.bus.listenerCount("message") > 0) publishNews(count + 1);
    backend.bus.emit("message", `news ${count}`);
  }, 100);
}

function visit(program, { name, backend: conditions = {}, ...client }) {
  let listeners;
  return observe(name, conditions, async () => {
    backend.bus.once("newListener", () => publishNews());
    const { GET } = await import(`${urlOf(program)}?${imports++}`);
    listeners = backend.bus.listenerCount("message");
    const text = await readResponse(GET, client);
    if (text !== undefined) checkDelivery(text, conditions);
  }).then(() => {
    const added = backend.bus.listenerCount("message") - listeners;
    if (added > 0) note("leaks", "a listener stays on the bus");
    if (added < 0) note("loses data", "the listener that serves all clients is gone");
    return run;
  });
}

const results = {};
for (const program of programs) {
  let exports = {};
  const { faults, output } = await observe("at the top level", {}, async () => {
    exports = await import(urlOf(program));
  });
  for (const client of exports.GET ? VISITS : []) faults.push(...(await visit(program, client)).faults);
  results[program] = { faults, output };
}
writeFileSync(report, JSON.stringify(results));
