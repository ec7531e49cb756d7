let controller!: ReadableStreamDefaultController<string>;
const stream = new ReadableStream<string>({ start: (c) => void (controller = c) });
function produce() {
  using _end = { [Symbol.dispose]: () => controller.close() }; // want no-double-close `controller.close()`
  controller.enqueue("a");
  controller.close();
}
produce();
for await (const line of stream) console.log(line);

export {};
