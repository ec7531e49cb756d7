const ticks = new ReadableStream<number>({
  start(controller) {
    controller.enqueue(1);
    controller.enqueue(2);
  },
  cancel: () => console.log("source cancelled"),
});
const firstTwo = new TransformStream<number, number>({
  transform(n, controller) {
    controller.enqueue(n);
    if (n === 2) controller.terminate(); // Errors the writable side, so the pipe cancels its source.
  },
});
for await (const value of ticks.pipeThrough(firstTwo)) console.log(value);
console.log("end");

export {};
