const stream = new ReadableStream<number>({
  start(controller) {
    controller.enqueue(1);
    controller.close();
  },
});
const [a, b] = stream.tee();
for await (const value of a) console.log(value);
for await (const value of b) console.log(value);

export {};
