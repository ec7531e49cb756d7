function feed(query: URLSearchParams) {
  return new ReadableStream<string>({
    start(controller) {
      query.forEach(async (value) => {
        await new Promise((resolve) => setTimeout(resolve, 1));
        controller.enqueue(value); // want no-send-after-close `controller.enqueue(value)`
      });
      controller.close();
    },
  });
}

const values: string[] = [];
for await (const value of feed(new URLSearchParams("a=1&b=2"))) values.push(value);
if (values.sort().join() !== "1,2") throw new Error(`got ${values.join()}`);

export {};
