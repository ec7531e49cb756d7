let log!: ReadableStreamDefaultController<string>;
const lines = new ReadableStream<string>({ start: (c) => void (log = c) });
const job = {
  then(resolve: () => void) {
    setTimeout(() => {
      log.enqueue("done");
      log.close();
      resolve();
    }, 2);
  },
};
await job;
for await (const line of lines) console.log(line);
console.log("end");

export {};
