// A download whose failure path ends the stream twice.
export function download(render: () => Promise<Uint8Array>): Response {
  const stream = new ReadableStream<Uint8Array>({
    async start(controller) {
      try {
        controller.enqueue(await render());
      } catch (error) {
        controller.error(error);
      } finally {
        controller.close();
      }
    },
  });
  return new Response(stream);
}
