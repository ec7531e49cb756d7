enum E {
  Off = 0,
  None = 0,
  On = 1,
}
export function f(x: E): number {
  switch (x) {
    case E.Off:
      return 1;
    case E.On:
      return 2;
  }
}
