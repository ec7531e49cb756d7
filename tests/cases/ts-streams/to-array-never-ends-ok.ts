import { PassThrough } from "node:stream";

const rows = new PassThrough({ objectMode: true });
rows.end(1);
console.log(await rows.toArray());
