type Dial = (handlers: { connected(): void; hungUp(): void }) => void;

export class Intercom {
  #line!: ReadableStreamDefaultController<string>;
  #isOver = false;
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
      cancel: () => {
        this.#isOver = true;
      },
    });
    this.#deliver(speech);
  }

  #hungUp(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#line.close();
  }
}
