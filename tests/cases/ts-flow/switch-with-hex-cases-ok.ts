export function f(x: 1 | 255): number {
  switch (x) {
    case 0x01:
      return 1;
    case 0xff:
      return 2;
  }
}
