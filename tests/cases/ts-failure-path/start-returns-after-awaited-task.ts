declare function summarise(): Promise<string>;

export function answer() {
  return new ReadableStream<string>({ // want no-unclosed-range `new ReadableStream<string>({`
    async start(controller) {
      const update = (text: string) => controller.enqueue(text); // want no-send-after-close `controller.enqueue(text)`
      const summary = (async () => update(await summarise()))();
      update(await summarise());
      await summary;
      return;
    },
  });
}
