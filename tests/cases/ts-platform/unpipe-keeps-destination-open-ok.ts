import { PassThrough } from "node:stream";

const source = new PassThrough();
const out = new PassThrough();
source.pipe(out);
source.unpipe(out);
source.end();
await new Promise((resolve) => setTimeout(resolve, 5));
out.end("trailer");
for await (const n of out) console.log(String(n));
console.log("end");
