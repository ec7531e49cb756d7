/** The text is not Go, or is beyond the limits of size and nesting. */
export class GoSyntaxError extends Error {
  override readonly name = "GoSyntaxError";

  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}
