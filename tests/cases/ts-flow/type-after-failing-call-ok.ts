declare function fail(m: string): never;
export function f(x: number): string {
  if (x) {
    return "a";
  } else {
    fail("no");
  }
  type T = 1;
}
