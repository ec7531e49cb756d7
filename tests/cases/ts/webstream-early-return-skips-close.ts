import { setTimeout as sleep } from "node:timers/promises";

const catalogue = ["kettle", "toaster", "teapot"];

async function findProducts(term: string): Promise<string[]> {
  await sleep(1);
  return catalogue.filter((name) => name.includes(term));
}

function searchRoute(term: string): Response {
  const encoder = new TextEncoder();
  const body = new ReadableStream<Uint8Array>({
    async start(controller) {
      const hits = await findProducts(term);
      if (hits.length === 0) {
        controller.enqueue(encoder.encode("event: empty\n\n"));
        return;
      }
      for (const hit of hits) controller.enqueue(encoder.encode(`data: ${hit}\n\n`));
      controller.close();
    },
  });
  return new Response(body, { headers: { "content-type": "text/event-stream" } });
}

console.log(await searchRoute("tea").text()); // want no-unclosed-range `searchRoute("tea").text()`
console.log(await searchRoute("sofa").text());
