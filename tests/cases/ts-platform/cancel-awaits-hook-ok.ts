let log!: ReadableStreamDefaultController<string>;
const lines = new ReadableStream<string>({ start: (c) => void (log = c) });
const stream = new ReadableStream<number>({
  async cancel() {
    await new Promise((resolve) => setTimeout(resolve, 5));
    log.enqueue("cleaned up");
  },
});
await stream.cancel(); // Waits for the hook.
log.close();
for await (const line of lines) console.log(line);
console.log("end");

export {};
