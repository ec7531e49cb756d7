import { a, b } from "x";
for (;;) a();
b(); // want no-unreachable `b();`
