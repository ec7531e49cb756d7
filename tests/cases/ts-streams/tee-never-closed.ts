const stream = new ReadableStream<number>({ start: (controller) => controller.enqueue(1) });
const [a, b] = stream.tee();
for await (const value of a) console.log(value); // want no-unclosed-range `for await (const value of a)`
for await (const value of b) console.log(value);

export {};
