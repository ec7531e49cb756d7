function f(a) {
  return
    a + 1 // want no-unreachable `a + 1`
}
