function f() {
  return () => limit;
  const limit = 1; // want no-unreachable `const limit = 1;`
}
