const source = new ReadableStream<number>({ start: (controller) => controller.enqueue(1) });
const sink = new WritableStream<number>({
  write(n, controller) {
    console.log(n);
    controller.error(new Error("enough"));
  },
});
await source.pipeTo(sink).catch(() => console.log("stopped"));
console.log("end");

export {};
