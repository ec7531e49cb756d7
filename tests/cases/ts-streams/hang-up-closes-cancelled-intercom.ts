type Dial = (handlers: { connected(): void; hungUp(): void }) => void;

export class Intercom {
  #line!: ReadableStreamDefaultController<string>;
  #deliver!: (speech: ReadableStream<string>) => void;
  readonly opened = new Promise<ReadableStream<string>>((resolve) => (this.#deliver = resolve));

  constructor(dial: Dial) {
    dial({ connected: () => this.#connected(), hungUp: () => this.#hungUp() });
  }

  #connected(): void {
    const speech = new ReadableStream<string>({
      start: (controller) => {
        this.#line = controller;
      },
    });
    this.#deliver(speech);
  }

  #hungUp(): void {
    this.#line.close(); // want no-double-close `this.#line.close()`
  }
}
