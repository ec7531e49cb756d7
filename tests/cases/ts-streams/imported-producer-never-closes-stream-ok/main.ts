import { pourRows } from "./rows.js";

const rows = new ReadableStream<string>({
  start(controller) {
    pourRows(["oak", "ash", "elm"], controller);
  },
});

let count = 0;
for await (const row of rows) {
  console.log(row);
  count++;
}
console.log(`${count} rows`);
