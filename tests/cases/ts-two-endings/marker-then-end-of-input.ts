declare const lines: AsyncIterable<string>;

async function pour(controller: ReadableStreamDefaultController<string>) {
  for await (const line of lines) {
    if (line === "[DONE]") {
      controller.close();
    } else {
      controller.enqueue(line);
    }
  }
  console.log("input ended");
  controller.close(); // want no-double-close `controller.close()`
}

export const stream = new ReadableStream<string>({ start: pour });
