import { PassThrough } from "node:stream";

const out = new PassThrough();
setImmediate(() => {
  queueMicrotask(() => out.end());
  process.nextTick(() => out.write("a")); // The tick queue runs before microtasks.
});
for await (const chunk of out) console.log(String(chunk));
console.log("end");
