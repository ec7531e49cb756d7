class TideGauge extends ReadableStream<number> {
  private sensor: ReadableStreamDefaultController<number>;

  constructor() {
    let sensor!: ReadableStreamDefaultController<number>;
    super({ start: (controller) => void (sensor = controller) });
    this.sensor = sensor;
  }

  report(level: number): void {
    this.sensor.enqueue(level);
  }

  shut(): void {
    this.sensor.close();
  }
}

export async function sampleTide(level: () => number): Promise<number[]> {
  const gauge = new TideGauge();
  const timer = setInterval(() => gauge.report(level()), 10);
  setTimeout(() => {
    clearInterval(timer);
    gauge.shut();
  }, 35);
  const levels: number[] = [];
  for await (const each of gauge) levels.push(each);
  return levels;
}
