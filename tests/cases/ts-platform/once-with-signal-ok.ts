import { EventEmitter, once } from "node:events";
import { PassThrough } from "node:stream";

const job = new EventEmitter();
const out = new PassThrough();
const stop = new AbortController();
once(job, "done", { signal: stop.signal })
  .catch(() => out.write("gave up"))
  .finally(() => out.end());
setTimeout(() => stop.abort(), 5);
for await (const line of out) console.log(String(line));
console.log("end");
