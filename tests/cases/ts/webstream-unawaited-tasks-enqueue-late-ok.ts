import { setTimeout as sleep } from "node:timers/promises";

async function forecast(city: string): Promise<string> {
  await sleep(2);
  return `${city}: dry`;
}

function forecasts(cities: string[]): ReadableStream<string> {
  return new ReadableStream<string>({
    async start(controller) {
      const report = async (city: string): Promise<void> => {
        controller.enqueue(await forecast(city));
      };
      await Promise.all(cities.map(report));
      controller.close();
    },
  });
}

for await (const line of forecasts(["Porto", "Tartu"])) console.log(line);
