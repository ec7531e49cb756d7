function chimes(producer: (ring: (note: string) => void) => Promise<void>) {
  return new ReadableStream<string>({
    async start(controller) {
      await producer((note) => controller.enqueue(note)); // want no-send-after-close `controller.enqueue(note)`
      controller.close();
    },
  });
}

function belfry(producer: (ring: (note: string) => void) => Promise<void>) {
  return {
    toResponse() {
      return new Response(chimes(producer).pipeThrough(new TextEncoderStream()));
    },
  };
}

export const GET = () => belfry(async (ring) => {
  setTimeout(() => ring("dong"), 5);
}).toResponse();
