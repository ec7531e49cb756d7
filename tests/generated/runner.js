// Runs the modules that standard input lists, one after another, and prints what went wrong in each. A module's run is
// over when Node has nothing left to do, so no verdict depends on a clock.
import fs from "node:fs";
import { Duplex, Readable } from "node:stream";

const sources = JSON.parse(fs.readFileSync(0, "utf8"));
const results = [];
let faults;
let hasFinished;

const note = (kind) => (error) => faults.push(`${kind}: ${error?.message ?? error}`);
process.on("uncaughtException", note("throws"));
process.on("unhandledRejection", note("rejects"));

/** Node's streams drop a late chunk without throwing. One that was destroyed before its end is meant to. */
function watchForLateChunks(prototype, method, isLate) {
  const original = prototype[method];
  prototype[method] = function (chunk, ...rest) {
    if (chunk !== null && isLate(this) && (!this.destroyed || this.readableEnded)) note("loses")(chunk);
    return original.call(this, chunk, ...rest);
  };
}
watchForLateChunks(Duplex.prototype, "write", (stream) => stream.writableEnded);
watchForLateChunks(Readable.prototype, "push", (stream) => stream._readableState.ended);

process.on("beforeExit", () => {
  if (faults) results.push(hasFinished ? faults : [...faults, "hangs"]);
  if (results.length === sources.length) {
    fs.writeFileSync(process.argv[2], JSON.stringify(results));
    process.exit();
  }
  [faults, hasFinished] = [[], false];
  const text = `${sources[results.length]}\n// ${results.length}`;
  setImmediate(() =>
    import(`data:text/javascript,${encodeURIComponent(text)}`)
      .catch(note("throws"))
      .finally(() => (hasFinished = true)),
  );
});
