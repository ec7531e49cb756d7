type Mode = "a" | "b";
function isMode(x: string): x is Mode {
  return x === "a" || x === "b";
}
export function f(x: string): number {
  if (!isMode(x)) throw new Error("x");
  switch (x) {
    case "a":
      return 1;
    case "b":
      return 2;
  }
}
