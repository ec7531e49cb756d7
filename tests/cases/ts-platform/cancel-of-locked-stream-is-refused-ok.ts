let controller!: ReadableStreamDefaultController<string>;
const stream = new ReadableStream<string>({ start: (c) => void (controller = c) });
const reader = stream.getReader();
await stream.cancel().catch(() => console.log("locked, so not cancelled"));
controller.enqueue("a");
controller.close();
console.log(await reader.read(), "end");

export {};
