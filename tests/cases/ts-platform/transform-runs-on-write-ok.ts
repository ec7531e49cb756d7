import { PassThrough } from "node:stream";

const audit = new PassThrough();
const stage = new TransformStream<string, string>(
  {
    transform(line, controller) {
      audit.write(line);
      controller.enqueue(line);
    },
  },
  undefined,
  { highWaterMark: 4 },
);
const writer = stage.writable.getWriter();
await writer.write("a"); // Settles once transform has run.
await writer.close();
audit.end();
for await (const line of stage.readable) console.log(line);
for await (const line of audit) console.log(String(line));
console.log("end");
