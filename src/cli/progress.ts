const QUIET_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\u001b[K";

/** A count that appears on a terminal once a run has lasted a second, and leaves no trace. */
export class Progress {
  private nextDraw = performance.now() + QUIET_MILLISECONDS;
  private drawn = false;

  constructor(
    private readonly total: number,
    private readonly stream: Pick<NodeJS.WriteStream, "isTTY" | "write">,
  ) {}

  update(done: number): void {
    if (!this.stream.isTTY || process.env.TERM === "dumb" || performance.now() < this.nextDraw) return;
    this.stream.write(`${CLEAR_LINE}Checked ${String(done)} of ${String(this.total)} files`);
    this.nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.drawn = true;
  }

  clear(): void {
    if (this.drawn) this.stream.write(CLEAR_LINE);
  }
}
