export function greeting() {
  return new ReadableStream<string>({ // want no-unclosed-range `new ReadableStream<string>({`
    start(controller) {
      controller.enqueue("hello");
    },
  });
}
