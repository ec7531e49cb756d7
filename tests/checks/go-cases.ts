import type { Faulty } from "./lint.js";

/** Whole files that gofmt leaves alone, and that compile once repaired. */
function go(code: string, ...repairs: string[][]): Faulty {
  return { code: `package p\n\n${code}\n`, repairs };
}

export const FAULTY_GO: Record<string, Record<string, Faulty>> = {
  "no-unreachable": {
    "moves a stretch with its comments, or removes it": go(
      "func f(n *int) bool {\n\t// Done.\n\treturn true\n\t// Count it.\n\t«*n++\n\t*n *= 2» // twice\n}",
      ["\t// Done.\n\treturn true\n", "", "// twice\n", "// twice\n\t// Done.\n\treturn true\n"],
      ["\t// Count it.\n\t*n++\n\t*n *= 2 // twice\n", ""],
    ),
    "removes the import that it orphans": go(
      'import (\n\t"fmt"\n\t"os"\n)\n\nfunc f() {\n\tpanic(os.Args)\n\t«fmt.Println()»\n}',
      ["\tpanic(os.Args)\n\tfmt.Println()", "\tfmt.Println()\n\tpanic(os.Args)"],
      ['\t"fmt"\n', "", "\tfmt.Println()\n", ""],
    ),
    "prefers removal when the return itself does something": go(
      "func f(c chan int) int {\n\treturn <-c\n\t«close(c)»\n}",
      ["\tclose(c)\n", ""],
      ["\treturn <-c\n\tclose(c)", "\tclose(c)\n\treturn <-c"],
    ),
    "does not bring a channel bug to life": go(
      "func F() {\n\tc := make(chan int)\n\tdefer close(c)\n\treturn\n\t«close(c)»\n}",
      ["\tclose(c)\n", ""],
    ),
    "does not leave a variable unused": go(
      "func f(s []int) {\n\tfor i := range s {\n\t\tcontinue\n\t\t«println(i)»\n\t}\n}",
      ["continue\n\t\tprintln(i)", "println(i)\n\t\tcontinue"],
    ),
    "does not move a return above another": go("func f() int {\n\treturn 1\n\t«return 2»\n}", ["\treturn 2\n", ""]),
    "does not move a declaration that would capture the result": go(
      "func f(n int) int {\n\tif n > 0 {\n\t\treturn n\n\t\t«n := 2\n\t\tprintln(n)»\n\t}\n\treturn 0\n}",
      ["\t\tn := 2\n\t\tprintln(n)\n", ""],
    ),
    "keeps the lines of a raw string as they are": go(
      "func f() {\n\treturn\n\t«println(`a\n  b`)»\n}",
      ["\treturn\n", "", "b`)\n", "b`)\n\treturn\n"],
      ["\tprintln(`a\n  b`)\n", ""],
    ),
    "labels the break that was meant for the loop, and no other": go(
      `func f(c, done chan int) {
	for {
		select {
		case n := <-c:
			if n == 0 {
				break
			}
			println(n)
		case <-done:
			break
		}
	}
	«println("done")»
}`,
      ["\tfor {", "loop:\n\tfor {", "done:\n\t\t\tbreak", "done:\n\t\t\tbreak loop"],
      ['\tprintln("done")\n', ""],
    ),
    "uses the label that a loop has": go(
      `func f(c chan int) {
again:
	for {
		select {
		case _, ok := <-c:
			if !ok {
				break
			}
			continue again
		}
	}
	«println()»
}`,
      ["break", "break again"],
      ["\tprintln()\n", ""],
    ),
    "stops at a label that is jumped to": go(
      "func f() {\n\tgoto end\n\t«println(1)»\nend:\n\tprintln(2)\n}",
      ["goto end\n\tprintln(1)", "println(1)\n\tgoto end"],
      ["\tprintln(1)\n", ""],
    ),
    "follows fallthrough": go(
      "func f(n int) {\n\tswitch n {\n\tcase 1:\n\t\tfallthrough\n\tdefault:\n\t\treturn\n\t}\n\t«println()»\n}",
      ["\tprintln()\n", ""],
    ),
    "reports once for dead code inside dead code": go(
      "func f() {\n\tselect {}\n\t«go func() {\n\t\treturn\n\t\tprintln()\n\t}()»\n}",
      ["\tgo func() {\n\t\treturn\n\t\tprintln()\n\t}()\n", ""],
    ),
    "works on one line": go(
      "var f = func() { return; «println()» }",
      ["{ return; println() }", "{ println(); return }"],
      ["; println()", ""],
    ),
  },

  "no-missing-return": {
    "returns the zero of each type": go(
      `import "time"

type (
	id    string
	point struct{ x int }
)

func f() (id, bool, float64, point, *point, [2]int, []int, time.Duration, time.Time, error) {
	println()
	// The end.
«}»`,
      ["end.\n", 'end.\n\treturn "", false, 0, point{}, nil, [2]int{}, nil, 0, time.Time{}, nil\n'],
      ["end.\n", 'end.\n\tpanic("missing return")\n'],
    ),
    "returns named results": go(
      "func f() (sum int, _ error) {\n\tsum++\n«}»",
      ["++\n", "++\n\treturn sum, nil\n"],
      ["++\n", '++\n\tpanic("missing return")\n'],
    ),
    "declares a zero that it cannot spell": go(
      'import "net/url"\n\nfunc f[T any](zero int) (T, url.Values) {\n«}»',
      [") {\n", ") {\n\tvar zero2 T\n\tvar zero3 url.Values\n\treturn zero2, zero3\n"],
      [") {\n", ') {\n\tpanic("missing return")\n'],
    ),
    "does not name a type that a parameter hides": go('import "net/url"\n\nfunc f(url string) url.URL {\n«}»', [
      "URL {\n",
      'URL {\n\tpanic("missing return")\n',
    ]),
    "prefers a panic after a call that exits": go(
      'import "os"\n\nfunc f() int {\n\tos.Exit(1)\n«}»',
      ["(1)\n", '(1)\n\tpanic("unreachable")\n'],
      ["(1)\n", "(1)\n\treturn 0\n"],
    ),
    "knows a shadowed panic from the builtin": go("func f(panic func(int)) int {\n\tpanic(1)\n«}»", [
      "(1)\n",
      "(1)\n\treturn 0\n",
    ]),
    "unfolds a function on one line": go(
      "var f = func() int { println() «}»",
      ["{ println() }", "{\n\tprintln()\n\treturn 0\n}"],
      ["{ println() }", '{\n\tprintln()\n\tpanic("missing return")\n}'],
    ),
    "unfolds an empty function": go(
      "func f() int {«}»",
      ["{}", "{\n\treturn 0\n}"],
      ["{}", '{\n\tpanic("missing return")\n}'],
    ),
    "leaves a dead ending to no-unreachable": go("func f() int {\n\treturn 1\n\tprintln()\n«}»"),
  },

  "prefer-directional-channel": {
    "sends, closes, measures and compares": go(
      "func f(«c chan int») {\n\tif c != nil && len(c) < cap(c) {\n\t\t(c) <- 1\n\t}\n\tdefer func() { close(c) }()\n}",
      ["c chan int", "c chan<- int"],
    ),
    "receives, and sets to nil": go("func f(«c chan chan int») {\n\tfor range c {\n\t\t<-<-c\n\t}\n\tc = nil\n}", [
      "c chan chan",
      "c <-chan chan",
    ]),
    "passes it to a directional parameter": go("func g[T any](c <-chan T) { <-c }\n\nfunc f(«c chan int») { g(c) }", [
      "c chan int",
      "c <-chan int",
    ]),
    "splits a group of names": go("func f(a, «b», c chan int) {\n\ta <- <-a\n\tc <- <-c\n\t<-b\n}", [
      "a, b, c",
      "a chan int, b <-chan int, c",
    ]),
    "narrows a literal that is only called": go(
      "func f() {\n\tsend := func(«c chan int») { c <- 1 }\n\tgo send(nil)\n}",
      ["c chan int", "c chan<- int"],
    ),
    "narrows a method that no interface names": go(
      "type T struct{}\n\nfunc (t T) m(«c chan int») { t.m2(<-c) }\nfunc (t T) m2(n int)     { t.m(nil) }",
      ["c chan int", "c <-chan int", "m2(n int) ", "m2(n int)   "],
    ),
  },
};

export const CORRECT_GO: Record<string, Record<string, string>> = {
  "no-unreachable": {
    "constant conditions": "func f() { if false { g() }; if true { return }; for true { }; g() }",
    "a return after an exit": "func f() int { os.Exit(1); log.Fatal(); return 0 }",
    "a loop that is left": "func f() { for { if x { break } }; g(); L: for { select { default: break L } }; g() }",
    "a select that is left": "func f() { select { case <-c: if x { break }; return }; g() }",
    "a switch with no default": "func f() { switch x { case 1: return }; g() }",
    "a label that is jumped to": "func f() { goto b; a: b: g(); if x { goto a } }",
    "a shadowed panic": "func f() { panic := g; panic(1); g() }",
    "types, constants and empty statements": "func f() { return;; type T int; const n = 1 }",
    "a return inside a literal": "func f() { func() { return }(); g() }",
  },
  "no-missing-return": {
    "no results, or no body": "func f() () {}\nfunc g() int",
    "every terminating statement":
      "func f() int { L: switch { case a: fallthrough; case b: (panic(1)); case c: goto L; case d: select {}; default: for { switch { default: break } } };; }",
  },
  "prefer-directional-channel": {
    "both ways, or neither": "func f(c, d chan int) { c <- <-c; _ = len(d) }",
    "a shadowing variable": "func f(c chan int) { { c := make(chan int); c <- 1 } }",
    "a shadowed close": "func close(chan int) {}\nfunc f(c chan int) { close(c) }",
    "a channel that goes elsewhere":
      "func f(a, b, c, d chan int) { <-a; <-b; <-c; <-d; x = a; g(b); q <- c; _ = d == e }",
    "a function used as a value": "func f(c chan int) { <-c }\nvar handler func(chan int) = f",
    "a generic function used as a value": "func f[T any](c chan T) { <-c }\nvar handler = f[int]",
    "a method of an interface": "type I interface{ m(chan int) }\nfunc (T) m(c chan int) { <-c }",
    "a method value": "func (t T) m(c chan int) { <-c }\nfunc f(t T) { run(t.m) }",
    "an exported method": "func (T) Collect(c chan int) { c <- 1 }",
    "a literal that is passed on": "func f() { run(func(c chan int) { <-c }); g := func(c chan int) { <-c }; run(g) }",
    "a literal in a typed variable": "func f() { var g func(chan int); g = func(c chan int) { <-c }; g(nil) }",
  },
};
