while (true) {
  switch (next()) {
    case 1:
      work();
      break;
    case 2:
      break;
  }
}
done(); // want no-unreachable `done();`
