import { Readable } from "node:stream";

const rows = new Readable({
  objectMode: true,
  construct(done) {
    this.push("header");
    this.push(null);
    done();
  },
  read() {},
});
for await (const row of rows) console.log(row);
console.log("end");
