import { fail } from "node:assert";

export function f(x: number): string {
  switch (x) {
    case 1:
      return "a";
    default:
      fail("no");
  };
}
