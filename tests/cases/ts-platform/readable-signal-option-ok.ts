import { Readable } from "node:stream";

const stop = new AbortController();
const events = new Readable({ objectMode: true, read() {}, signal: stop.signal });
events.push("a");
setTimeout(() => stop.abort(), 5);
try {
  for await (const event of events) console.log(event);
} catch {
  console.log("aborted");
}
console.log("end");
