import { PassThrough, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";

const rows = new PassThrough();
const stop = new AbortController();
rows.write("a");
setTimeout(() => stop.abort(), 5);
const sink = new Writable({ write: (_chunk, _encoding, done) => done() });
await pipeline(rows, sink, { signal: stop.signal }).catch(() => console.log("aborted"));
console.log("end");
