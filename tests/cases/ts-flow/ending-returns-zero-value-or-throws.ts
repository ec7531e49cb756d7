function f(a: boolean): string { // want no-missing-return `string`
  if (a) return name;
}
