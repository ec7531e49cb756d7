function chimes(producer: (ring: (note: string) => void) => Promise<void>) {
  return new ReadableStream<string>({
    async start(controller) {
      await producer((note) => controller.enqueue(note));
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
  await new Promise((resolve) => setTimeout(resolve, 5));
  ring("dong");
}).toResponse();
