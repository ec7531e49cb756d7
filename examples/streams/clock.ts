// A server-sent-events route whose timer outlives its client.
export function GET(): Response {
  const stream = new ReadableStream<string>({
    start(controller) {
      setInterval(() => {
        controller.enqueue(`data: ${new Date().toISOString()}\n\n`);
      }, 1000);
    },
  });
  return new Response(stream.pipeThrough(new TextEncoderStream()));
}
