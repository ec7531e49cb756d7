function f() {
  return 1;
  return 2; // want no-unreachable `return 2;`
}
