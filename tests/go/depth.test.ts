import { describe, expect, test } from "vitest";
import { findingsIn, packageOf } from "./in-memory.js";

/** In these programs `«faulty|correct»` marks all that differs between the twins. */
const TWINS: [name: string, finding: string, code: string][] = [
  [
    "a field of an embedded struct",
    "double-close: close(o.done)",
    `
type inner struct{ done chan int }
func (i *inner) stop() { close(i.done) }
type outer struct{ inner }
func F() {
	o := outer{inner{make(chan int)}}
	«o.stop()|»
	close(o.done)
}`,
  ],
  [
    "a slice of channels",
    "deadlock: <-c",
    `
func F() {
	cs := make([]chan int, 2)
	for i := range cs {
		cs[i] = make(chan int)
	}
	for _, c := range cs[«1|0»:] {
		close(c)
	}
	for _, c := range cs {
		<-c
	}
}`,
  ],
  [
    "a map of channels",
    "send-after-close: c <- 1",
    `
func F() {
	subscribers := map[string]chan int{"a": make(chan int, 1)}
	close(subscribers["a"])
	«|delete(subscribers, "a")»
	for _, c := range subscribers {
		c <- 1
	}
}`,
  ],
  [
    "a package variable",
    "double-close: close(quit) // again",
    `
var quit = make(chan int)
func F() {
	«close(quit)|»
	close(quit) // again
}`,
  ],
  [
    "a channel sent on a channel",
    "leaked-sender: <-requests <- 1",
    `
func F() {
	requests := make(chan chan int)
	go func() {
		<-requests <- 1
	}()
	requests <- make(chan int«|, 1»)
}`,
  ],
  [
    "an interface",
    "unclosed-range: for range c {",
    `
type source interface{ fill(chan int) }
type careless struct{}
func (careless) fill(c chan int) { c <- 1 }
type careful struct{ careless }
func (s careful) fill(c chan int) { s.careless.fill(c); close(c) }
func F() {
	var s source = «careless|careful»{}
	c := make(chan int)
	go s.fill(c)
	for range c {
	}
}`,
  ],
  [
    "a function value",
    "deadlock: <-done",
    `
type job struct{ finish func() }
func F() {
	done := make(chan int)
	j := job{finish: func() { «_ = len(done)|close(done)» }}
	go j.finish()
	<-done
}`,
  ],
  [
    "a generic type",
    "leaked-sender: f.result <- compute()",
    `
type future[T any] struct{ result chan T }
func start[T any](compute func() T) *future[T] {
	f := &future[T]{make(chan T«|, 1»)}
	go func() {
		f.result <- compute()
	}()
	return f
}
func F() { start(func() int { return 1 }) }`,
  ],
  [
    "a Mutex",
    "deadlock: <-c",
    `
func F() {
	var mu sync.Mutex
	c := make(chan int)
	mu.Lock()
	go func() { mu.Lock(); close(c); mu.Unlock() }()
	«|mu.Unlock()»
	<-c
}`,
  ],
  [
    "a RWMutex, whose waiting writer keeps readers out",
    "deadlock: <-c",
    `
func F() {
	var mu sync.RWMutex
	c := make(chan int)
	mu.RLock()
	«go func() { mu.Lock(); mu.Unlock() }()|»
	go func() { mu.RLock(); close(c); mu.RUnlock() }()
	<-c
	mu.RUnlock()
}`,
  ],
  [
    "a lock that only the caller shares",
    "deadlock: <-done",
    `
func wait(outer, inner *sync.Mutex) {
	done := make(chan int)
	go func() { inner.Lock(); close(done); inner.Unlock() }()
	outer.Lock()
	defer outer.Unlock()
	<-done
}
func F() {
	var a, b sync.Mutex
	go wait(&a, &«a|b»)
}`,
  ],
  [
    "a lock from unseen code",
    "double-close: close(c)",
    `
func F(mu sync.Locker, theirs *other.Mutex) {
	c, closed := make(chan int), false
	for range 2 {
		go func() {
			«|theirs.Lock(); defer theirs.Unlock()»
			if !closed {
				mu.Lock()
				closed = true
				mu.Unlock()
				close(c)
			}
		}()
	}
}`,
  ],
  [
    "a lock from unseen code, which may be a read lock",
    "deadlock: <-c",
    `
func F(«|mu sync.Locker») {
	«var mu sync.Mutex|»
	c := make(chan int)
	go func() { mu.Lock(); mu.Lock(); close(c) }()
	<-c
}`,
  ],
  [
    "a Once",
    "double-close: once.Do(func() { close(c) })",
    `
func F() {
	c := make(chan int)
	«|var once sync.Once»
	for range 2 {
		«var once sync.Once|»
		once.Do(func() { close(c) })
	}
}`,
  ],
  [
    "a Cond",
    "deadlock: <-done",
    `
func F() {
	cond, ready, done := sync.NewCond(&sync.Mutex{}), false, make(chan int, 2)
	for range 2 {
		go func() {
			cond.L.Lock()
			for !ready {
				cond.Wait()
			}
			cond.L.Unlock()
			done <- 1
		}()
	}
	cond.L.Lock()
	ready = true
	cond.«Signal|Broadcast»()
	cond.L.Unlock()
	for range 2 {
		<-done
	}
}`,
  ],
  [
    "a WaitGroup",
    "send-after-close: wg.Go(func() { c <- item })",
    `
func F(items []int) {
	var wg sync.WaitGroup
	c := make(chan int, len(items))
	for _, item := range items {
		wg.Go(func() { c <- item })
	}
	«|wg.Wait()»
	close(c)
}`,
  ],
  [
    "a WaitGroup given an unknown count",
    "unclosed-range: for range c {",
    `
func F(n int) {
	var wg sync.WaitGroup
	wg.Add(n)
	c := make(chan int)
	for i := 0; i < n; i++ {
		go func() { defer wg.Done(); c <- i }()
	}
	go func() { wg.Wait(); «|close(c)» }()
	for range c {
	}
}`,
  ],
  [
    "a range over an unknown count",
    "unclosed-range: for range results {",
    `
func F(workers int) {
	var wg sync.WaitGroup
	wg.Add(workers)
	jobs, results := make(chan int), make(chan int, 1)
	for range workers {
		go func() { defer wg.Done(); for job := range jobs { results <- job } }()
	}
	jobs <- 1
	close(jobs)
	wg.Wait()
	«|close(results)»
	for range results {
	}
}`,
  ],
  [
    "the wait group of another package",
    "send-after-close: go func() { defer wg.Done(); c <- 1 }()",
    `
func F(wg *other.WaitGroup) {
	c := make(chan int, 1)
	wg.Add(1)
	go func() { defer wg.Done(); c <- 1 }()
	defer close(c)
	«|defer wg.Wait()»
}`,
  ],
  [
    "the atomic of another package",
    "double-close: close(c)",
    `
func F(closed *other.Bool) {
	c := make(chan int)
	for range 2 {
		go func() {
			if «false|!closed.CompareAndSwap(false, true)» {
				return
			}
			close(c)
		}()
	}
}`,
  ],
  [
    "an errgroup's context",
    "deadlock: <-ctx.Done()",
    `
func F() error {
	g, ctx := errgroup.WithContext(context.Background())
	g.Go(func() error { return «nil|errors.New("failed")» })
	g.Go(func() error {
		<-ctx.Done()
		return nil
	})
	return g.Wait()
}`,
  ],
  [
    "an errgroup's limit",
    "deadlock: g.Go(func() error { <-c; return nil })",
    `
func F() error {
	var g errgroup.Group
	g.SetLimit(«1|2»)
	c := make(chan int)
	g.Go(func() error { <-c; return nil })
	g.Go(func() error { close(c); return nil })
	return g.Wait()
}`,
  ],
  [
    "an atomic",
    "double-close: close(c)",
    `
func F() {
	var closed atomic.Bool
	c := make(chan int)
	for range 2 {
		go func() {
			if «!closed.Load()|closed.CompareAndSwap(false, true)» {
				closed.Store(true)
				close(c)
			}
		}()
	}
}`,
  ],
  [
    "a context that is never cancelled",
    "deadlock: <-ctx.Done()",
    `
func F() {
	ctx, cancel := context.WithCancel(context.Background())
	«_ = cancel|other.Keep(cancel)»
	other.Use(ctx)
	<-ctx.Done()
}`,
  ],
  [
    "a context from the caller",
    "leaked-sender: go func() { c <- 1 }()",
    `
func F(ctx context.Context) {
	c := make(chan int«|, 1»)
	go func() { c <- 1 }()
	select {
	case <-c:
	case <-ctx.Done():
	}
}`,
  ],
  [
    "the context of an unseen request",
    "deadlock: <-c",
    `
func F(a, b *other.Request) {
	c := make(chan int)
	go func() {
		select {
		case c <- 1:
		case <-a.Context().Done():
		}
	}()
	if «b|a».Context().Err() == nil {
		«<-c|select { case <-c: case <-a.Context().Done(): }»
	}
}`,
  ],
  [
    "context.AfterFunc",
    "double-close: context.AfterFunc(ctx, func() { close(c) })",
    `
func F() {
	ctx, cancel := context.WithCancel(context.Background())
	c := make(chan int)
	context.AfterFunc(ctx, func() { close(c) })
	close(c)
	«cancel()|_ = cancel»
}`,
  ],
  [
    "a signal's context",
    "leaked-sender: go func() { c <- 1 }()",
    `
func F() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	c := make(chan int«|, 1»)
	go func() { c <- 1 }()
	select {
	case <-c:
	case <-ctx.Done():
	}
}`,
  ],
  [
    "a timer",
    "deadlock: <-t.C // again",
    `
func F() {
	t := time.NewTimer(time.Second)
	<-t.C
	«|t.Reset(time.Second)»
	<-t.C // again
}`,
  ],
  [
    "time.AfterFunc",
    "deadlock: <-done",
    `
func F() {
	done := make(chan int)
	t := time.AfterFunc(time.Second, func() { close(done) })
	if t.Stop() {
		«|return»
	}
	<-done
}`,
  ],
  [
    "a function that a timer runs again",
    "double-close: s.timer = time.AfterFunc(time.Second, func() { close(c) })",
    `
type session struct{ timer *time.Timer }
func (s *session) F() {
	c := make(chan int)
	«s = &session{}|»
	s.timer = time.AfterFunc(time.Second, func() { close(c) })
	<-c
	«s.timer.Reset(time.Second)|»
}`,
  ],
  [
    "a ticker",
    "deadlock: <-ticker.C",
    `
func F() {
	ticker := time.NewTicker(time.Second)
	for range 3 {
		<-ticker.C
		«ticker.Stop()|»
	}
}`,
  ],
  [
    "a deferred close, whose operand is evaluated at once",
    "double-close: defer close(c)",
    `
func F() {
	c := make(chan int)
	defer close(c)
	«|c = make(chan int)»
	close(c)
}`,
  ],
  [
    "panic and recover",
    "deadlock: <-done",
    `
func F() {
	done := make(chan int)
	go func() {
		defer func() { recover() }()
		«|defer close(done)»
		panic("stop")
		close(done)
	}()
	<-done
}`,
  ],
  [
    "Goexit",
    "deadlock: <-done",
    `
func F() {
	done := make(chan int)
	go func() {
		«defer fmt.Println()|defer close(done)»
		runtime.Goexit()
		close(done)
	}()
	<-done
}`,
  ],
  [
    "a failed call",
    "leaked-sender: go func() { c <- 1 }()",
    `
func F() {
	c := make(chan int)
	go func() { c <- 1 }()
	if _, problem := other.Open(); problem != nil {
		«return|log.Fatal(problem)»
	}
	<-c
}`,
  ],
  [
    "a reader that blocks",
    "deadlock: <-r.ready",
    `
type reader struct{ ready chan int }
func (r reader) Read(p []byte) (int, error) {
	<-r.ready
	return 0, nil
}
func F() {
	r := reader{make(chan int)}
	«|close(r.ready)»
	io.ReadFull(r, nil)
}`,
  ],
  [
    "printing, which keeps nothing",
    "deadlock: <-c",
    `
func F() {
	c := make(chan int)
	«fmt.Println|other.Println»(c)
	<-c
}`,
  ],
  [
    "a literal of an unseen type",
    "deadlock: <-c",
    `
func F() {
	c := make(chan int)
	other.Serve(&other.Config{«Size: cap(c)|Events: c»})
	<-c
}`,
  ],
];

const TEST_TWINS: typeof TWINS = [
  [
    "a count that only the test knows",
    "deadlock: c <- i",
    `
func fill(n int) {
	c := make(chan int, 4)
	for i := range n {
		c <- i
	}
}
func TestF(t *testing.T) { fill(«5|4») }`,
  ],
  [
    "a test that fails",
    "leaked-sender: go func() { c <- 1 }()",
    `
func TestF(t *testing.T) {
	c := make(chan int)
	go func() { c <- 1 }()
	select {
	case <-c:
	case <-time.After(time.Second):
		t.«Log|Error»("slow")
	}
}`,
  ],
  [
    "a failed requirement",
    "leaked-sender: go func() { c <- 1 }()",
    `
func TestF(t *testing.T) {
	c := make(chan int)
	go func() { c <- 1 }()
	var err error
	select {
	case <-c:
	case <-time.After(time.Second):
		err = errors.New("slow")
	}
	require.«Error|NoError»(t, err)
}`,
  ],
  [
    "a subtest",
    "deadlock: <-ready",
    `
func TestF(t *testing.T) {
	ready := make(chan int)
	t.Run("later", func(t *testing.T) {
		«|t.Parallel()»
		<-ready
	})
	close(ready)
}`,
  ],
  [
    "a clean-up",
    "deadlock: go func() { <-quit }()",
    `
func TestF(t *testing.T) {
	quit := make(chan int)
	go func() { <-quit }()
	t.Cleanup(func() { «|close(quit)» })
}`,
  ],
  [
    "the test's context",
    "deadlock: go func() { <-ctx.Done() }()",
    `
func TestF(t *testing.T) {
	ctx, _ := context.WithCancel(«context.Background|t.Context»())
	go func() { <-ctx.Done() }()
}`,
  ],
];

describe.each([
  ["sample.go", TWINS],
  ["sample_test.go", TEST_TWINS],
])("in %s", (path, twins) => {
  describe.each(twins)("%s", (_, finding, code) => {
    const findingsWith = (choice: string) => findingsIn(packageOf({ [path]: code.replace(/«(.*?)\|(.*?)»/g, choice) }));

    test("is followed to the fault", () => {
      expect(findingsWith("$1")).toEqual([finding]);
    });

    test("is silent when correct", () => {
      expect(findingsWith("$2")).toEqual([]);
    });
  });
});
