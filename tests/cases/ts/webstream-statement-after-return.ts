function greetingRoute(name: string): Response {
  const encoder = new TextEncoder();
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      controller.enqueue(encoder.encode(`Welcome back, ${name}`));
      controller.close();
    },
  });
  const response = new Response(body);
  return response;
  response.headers.set("cache-control", "no-store"); // want no-unreachable `response.headers.set("cache-control", "no-store");`
}

const reply = greetingRoute("Mirela");
console.log(reply.headers.get("cache-control"));
console.log(await reply.text());
