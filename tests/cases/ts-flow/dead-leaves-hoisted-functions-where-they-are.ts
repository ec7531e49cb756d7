function f() {
  throw g;
  a(); // want no-unreachable `a();`
  function g() {}
  b();
}
