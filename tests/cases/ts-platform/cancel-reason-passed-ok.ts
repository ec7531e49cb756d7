let log!: ReadableStreamDefaultController<string>;
const lines = new ReadableStream<string>({ start: (c) => void (log = c) });
const stream = new ReadableStream<number>({
  cancel(reason) {
    if (reason === "done") log.close();
  },
});
await stream.cancel("done");
for await (const line of lines) console.log(line);
console.log("end");

export {};
