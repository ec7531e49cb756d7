let controller!: ReadableByteStreamController;
const stream = new ReadableStream({
  type: "bytes", // Its high-water mark is 0, so pull waits for a reader.
  start: (c) => void (controller = c),
  pull: (c) => c.close(),
});
await new Promise((resolve) => setTimeout(resolve, 5));
controller.enqueue(new Uint8Array([1]));
for await (const chunk of stream) console.log(chunk.length);
console.log("end");

export {};
