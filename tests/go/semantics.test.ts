import { describe, expect, test } from "vitest";
import type { GoPackage } from "../../src/go/packages/index.js";
import { findingsIn, packageOf } from "./in-memory.js";

const DECLARATIONS = `
type point struct{ x, y int }
func (p point) moved() int { p.x++; return p.x }
func (p *point) move() { p.x++ }
type line struct{ point; end point; next *point }
type mover interface{ move() }
type counter int
func (c *counter) bump() { *c++ }
func (c counter) twice() int { return int(c) * 2 }
func pair() (int, int) { return 1, 2 }
func sum(terms ...int) (total int) { for _, term := range terms { total += term }; return }
func doubled() (n int) { defer func() { n *= 2 }(); return 21 }
func rescued() (err error) { defer func() { if recover() != nil { err = errors.New("") } }(); panic("no") }
func zeroes() (int, error) { defer func() { recover() }(); panic("no") }
func upTo(n int) iter.Seq[int] {
	return func(yield func(int) bool) { for i := range n { if !yield(i) { return } } }
}
func firstOver(c chan int) int { for i := range upTo(5) { for j := range upTo(5) { if i*j > 5+cap(c) { return i } } }; return -1 }
type box[T any] struct{ item T }
func (b *box[T]) put(item T) { b.item = item }
`;

/**
 * What the model makes of a condition: the answers with which a run gets to a double close. A branch parts the two
 * closes, since two in a straight line are reported however doubtful the way to them is.
 */
function answersTo(statements: string, condition: string, overrides?: Partial<GoPackage>) {
  return [true, false].filter((answer) => {
    const code = `${DECLARATIONS}
      func F() {
        witness := make(chan int)
        ${statements}
        if (${condition}) == ${answer} { close(witness); if cap(witness) == 0 { close(witness) } }
      }`;
    return findingsIn(packageOf(code, overrides)).some((finding) => finding.startsWith("double-close"));
  });
}

describe("the model computes what Go does", () => {
  test.each([
    ["assignment copies a struct", "a := point{1, 2}; b := a; b.x = 9", "a.x == 1"],
    ["with the structs inside it", "var a line; a.end.x = 1; b := a; b.end.x = 9", "a.end.x == 1"],
    ["but not those it points to", "a := line{next: &point{}}; b := a; b.next.x = 9", "a.next.x == 9"],
    ["assignment copies an array", "a := [2]int{1: 5}; b := a; b[1] = 9", "a[0] == 0 && a[1] == 5"],
    ["slices share their items", "a := []int{1}; b := a; b[0] = 9", "a[0] == 9"],
    ["range copies each item", "ps := []point{{1, 2}}; for _, p := range ps { p.x = 9 }", "ps[0].x == 1"],
    ["a value receiver is a copy", "p := point{}; p.moved()", "p.x == 0"],
    ["a pointer receiver is not", "p := point{}; p.move()", "p.x == 1"],
    ["a pointer sees a struct replaced", "a := point{}; p := &a; a = point{x: 3}", "p.x == 3"],
    ["a store through a pointer", "n := 1; p := &n; *p += 2", "n == 3"],
    ["new with a value", "p := new(4); q := new(int)", "*p == 4 && *q == 0"],
    ["methods of a type that is no struct", "var c counter; c.bump(); p := &c", "p.twice() == 2"],
    ["promotion", "var l line; l.move()", "l.x == 1 && l.point.x == 1"],
    ["promotion through an interface", "l := &line{}; var m mover = l; m.move()", "l.x == 1"],
    ["keys that name nested fields", "l := line{x: 1, end.y: 2}", "l.point.x == 1 && l.end.y == 2"],
    ["a method value binds its receiver", "p := &point{}; q := p; f := p.move; p = nil; f()", "q.x == 1"],
    ["a method expression", "p := &point{}; f := (*point).move; f(p)", "p.x == 1"],
    ["generic types", "var b box[int]; zero := b.item; b.put(3)", "zero == 0 && b.item == 3"],
    ["variadic calls", "", "sum() == 0 && sum(1, 2) == 3 && sum([]int{4, 5}...) == 9 && sum(pair()) == 3"],
    ["parallel assignment", "a, b := pair(); a, b = b, a", "a == 2 && b == 1"],
    ["a target is evaluated once", "n := 0; s := []int{0}; s[func() int { n++; return 0 }()]++", "n == 1 && s[0] == 1"],
    ["integer division", "a, b := 7, 2.0", "a/2 == 3 && 7/b == 3.5 && -a%4 == -3"],
    ["maps", 'm := map[string]int{"a": 1}; m["b"]++; delete(m, "a"); _, ok := m["a"]', '!ok && m["b"] == 1'],
    ["a nil map reads as empty", "var m map[int]int", "m[1] == 0 && len(m) == 0"],
    ["append and slicing", "s := append([]int{1}, 2, 3)[1:]", "len(s) == 2 && s[0] == 2"],
    ["a deferred call sees named results", "", "doubled() == 42"],
    ["recover", "n, err := zeroes()", "rescued() != nil && n == 0 && err == nil"],
    [
      "defer evaluates its arguments at once",
      "n, m := 1, 0; func() { defer func(k int) { m = k }(n); n++ }()",
      "m == 1",
    ],
    ["fallthrough", "n := 0; switch n { default: n += 4; case 0: n++; fallthrough; case 5: n += 2 }", "n == 3"],
    ["default comes last wherever it stands", "n := 0; switch 2 { default: n = 9; case 1, 2: n = 1 }", "n == 1"],
    ["goto", "n := 0\nagain:\nn++; if n < 3 { goto again }", "n == 3"],
    [
      "labels",
      "n := 0\nrows:\nfor range 3 { for { n++; switch { case n < 2: continue rows }; break rows } }",
      "n == 2",
    ],
    [
      "a type switch",
      "var v any = &point{x: 4}; n := 0; switch p := v.(type) { case nil, int: case *point: n = p.x }",
      "n == 4",
    ],
    ["a failed assertion", "var v any = &line{}; p, ok := v.(*point)", "!ok && p == nil"],
    [
      "range over a function",
      "n := 0; for i := range upTo(5) { if i == 1 { continue }; if i == 3 { break }; n += i }",
      "n == 2",
    ],
    ["return from nested ranges over functions", "", "firstOver(witness) == 2"],
    [
      "a jump out of one",
      "n := 0\nrows:\nfor range upTo(2) { for range upTo(3) { n += 1 + cap(witness); continue rows } }",
      "n == 2",
    ],
    [
      "select evaluates operands once",
      "c, n := make(chan int, 1), 0; select { case c <- func() int { n++; return 7 }(): }",
      "n == 1 && <-c == 7",
    ],
    [
      "a closed channel gives zero",
      "c := make(chan point); close(c); var p point; var ok bool; p, ok = <-c",
      "!ok && p.x == 0",
    ],
    ["an imported error equals itself", "err := io.EOF", "err == io.EOF && err != nil"],
    ["no error is nothing", "var err error", "!errors.Is(err, io.EOF)"],
    [
      "atomics",
      "var n int32; var b atomic.Bool; atomic.AddInt32(&n, 2)",
      "atomic.LoadInt32(&n) == 2 && !b.Swap(true) && b.Load()",
    ],
    ["TryLock", "var mu sync.Mutex", "mu.TryLock() && !mu.TryLock()"],
    ["OnceValue", "n := 0; f := sync.OnceValue(func() int { n++; return n }); f()", "f() == 1"],
    [
      "a child context ends with its parent",
      "a, cancel := context.WithCancel(context.TODO()); b, _ := context.WithCancel(a); before := b.Err(); cancel()",
      "before == nil && b.Err() != nil",
    ],
    [
      "unseen code cannot cancel a context",
      "ctx, cancel := context.WithCancel(context.TODO()); defer cancel(); other.Use(ctx)",
      "ctx.Err() == nil",
    ],
    ["a timer is stopped once", "t := time.NewTimer(time.Hour)", "t.Stop() && !t.Stop()"],
  ])("%s", (_, statements, condition) => {
    expect(answersTo(statements, condition)).toEqual([true]);
  });

  describe.each([
    ["for i := 0; i < 2; i++", 2],
    ["for i := range 2", 1],
  ])("the variable of `%s`", (header, last) => {
    const statements = `var fs []func() int; ${header} { fs = append(fs, func() int { return i }) }`;
    test.each([
      [21, last],
      [22, 0],
      [undefined, 0],
    ])("in Go 1.%s", (goVersion, first) => {
      expect(answersTo(statements, `fs[0]() == ${first}`, { goVersion })).toEqual([true]);
    });
  });
});

describe("no finding rests on what the model does not compute", () => {
  test.each([
    ["bit operations", "n := 6", "n&1 == 0"],
    ["comparing structs", "a, b := point{1, 2}, point{1, 2}", "a == b"],
    ["another package's constant", "state := other.Ready", "state == other.Idle"],
    [
      "the zero value of another package's type",
      "var conn other.Conn; var holder struct{ conn other.Conn }",
      "conn == nil && holder.conn == nil",
    ],
  ])("%s", (_, statements, condition) => {
    expect(answersTo(statements, condition)).not.toContain(false);
  });
});
