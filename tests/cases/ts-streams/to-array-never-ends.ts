import { PassThrough } from "node:stream";

const rows = new PassThrough({ objectMode: true });
rows.write(1);
console.log(await rows.toArray()); // want no-unclosed-range `rows.toArray()`
