function chapterText(paragraphs: string[]): ReadableStream<string> {
  return new ReadableStream<string>({
    start(controller) {
      for (const paragraph of paragraphs) controller.enqueue(paragraph);
      controller.close();
    },
  });
}

const { readable, writable } = new TransformStream<string, string>();

async function publish(): Promise<void> {
  await chapterText(["It was late.", "The tide had turned."]).pipeTo(writable, { preventClose: true });
  await writable.close();
}

async function render(): Promise<void> {
  for await (const paragraph of readable) console.log(`<p>${paragraph}</p>`);
}

await Promise.all([publish(), render()]);
