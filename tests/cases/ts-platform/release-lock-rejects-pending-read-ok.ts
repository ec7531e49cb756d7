const stream = new ReadableStream<string>({});
const reader = stream.getReader();
const pending = reader.read();
reader.releaseLock(); // Rejects the read that is waiting.
await pending.catch(() => console.log("released"));
console.log("end");

export {};
