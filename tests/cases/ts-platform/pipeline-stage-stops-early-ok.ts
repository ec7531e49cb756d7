import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";

const rows = new PassThrough({ objectMode: true });
rows.write("header");
await pipeline(rows, async (source) => {
  for await (const row of source) throw new Error(`bad row: ${row}`);
}).catch(() => console.log("failed"));
console.log("end");
