function f() {
  try {
    return g();
  } finally {
    h();
  }
  run(() => { // want no-unreachable `run(() => {`
    return;
    h();
  });
}
