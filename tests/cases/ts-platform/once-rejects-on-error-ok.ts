import { EventEmitter, once } from "node:events";
import { PassThrough } from "node:stream";

const job = new EventEmitter();
const out = new PassThrough();
async function report() {
  try {
    await once(job, "done"); // Rejects on an "error" event.
    out.write("done");
  } catch {
    out.write("failed");
  } finally {
    out.end();
  }
}
void report();
setTimeout(() => job.emit("error", new Error("no")), 5);
for await (const line of out) console.log(String(line));
console.log("end");
