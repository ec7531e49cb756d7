function f(r) {
  return r;
  // Mark it.
  r.a = 1; // want no-unreachable `r.a = 1;`
  r.b = 2; // too
}
