let total = 0;
const sum = new TransformStream<number, number>(
  {
    transform: (n) => void (total += n),
    flush: (controller) => controller.enqueue(total),
  },
  undefined,
  { highWaterMark: 1 },
);
const writer = sum.writable.getWriter();
for (const n of [1, 2, 3]) await writer.write(n);
await writer.close();
for await (const value of sum.readable) console.log(value);
console.log("end");

export {};
