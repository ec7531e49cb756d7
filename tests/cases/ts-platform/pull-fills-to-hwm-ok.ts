const progress = new TransformStream<number, number>(undefined, undefined, { highWaterMark: 8 });
const writer = progress.writable.getWriter();
let n = 0;
const prefetch = new ReadableStream<number>(
  {
    async pull(controller) {
      controller.enqueue(++n);
      await writer.write(n);
      if (n === 3) {
        controller.close();
        await writer.close();
      }
    },
  },
  { highWaterMark: 3 },
);
for await (const count of progress.readable) console.log("fetched", count);
for await (const value of prefetch) console.log(value);
console.log("end");

export {};
