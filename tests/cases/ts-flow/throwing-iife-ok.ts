export function f(x: number): string {
  if (x) return "a";
  (() => {
    throw new Error("x");
  })();
}
