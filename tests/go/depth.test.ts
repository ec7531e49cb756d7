import { describe } from "vitest";
import { withoutMarkers } from "../support/cases.js";
import { check } from "../support/snippets.js";
import { goFile } from "./in-memory.js";

/** In these programs `«faulty|correct»` marks all that differs between the twins. */
const TWINS: [name: string, code: string][] = [
  [
    "a field of an embedded struct",
    `
type inner struct{ done chan int }
func (i *inner) stop() { close(i.done) }
type outer struct{ inner }
func F() {
	o := outer{inner{make(chan int)}}
	«o.stop()|»
	close(o.done) // want no-double-close
}`,
  ],
  [
    "a slice of channels",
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
		<-c // want no-deadlock
	}
}`,
  ],
  [
    "a map of channels",
    `
func F() {
	subscribers := map[string]chan int{"a": make(chan int, 1)}
	close(subscribers["a"])
	«|delete(subscribers, "a")»
	for _, c := range subscribers {
		c <- 1 // want no-send-after-close
	}
}`,
  ],
  [
    "a package variable",
    `
var quit = make(chan int)
func F() {
	«close(quit)|»
	close(quit) // want no-double-close
}`,
  ],
  [
    "a channel sent on a channel",
    `
func F() {
	requests := make(chan chan int)
	go func() {
		<-requests <- 1 // want no-leaked-sender
	}()
	requests <- make(chan int«|, 1»)
}`,
  ],
  [
    "an interface",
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
	for range c { // want no-unclosed-range
	}
}`,
  ],
  [
    "a function value",
    `
type job struct{ finish func() }
func F() {
	done := make(chan int)
	j := job{finish: func() { «_ = len(done)|close(done)» }}
	go j.finish()
	<-done // want no-deadlock
}`,
  ],
  [
    "a generic type",
    `
type future[T any] struct{ result chan T }
func start[T any](compute func() T) *future[T] {
	f := &future[T]{make(chan T«|, 1»)}
	go func() {
		f.result <- compute() // want no-leaked-sender
	}()
	return f
}
func F() { start(func() int { return 1 }) }`,
  ],
  [
    "a Mutex",
    `
func F() {
	var mu sync.Mutex
	c := make(chan int)
	mu.Lock()
	go func() { mu.Lock(); close(c); mu.Unlock() }()
	«|mu.Unlock()»
	<-c // want no-deadlock
}`,
  ],
  [
    "a RWMutex, whose waiting writer keeps readers out",
    `
func F() {
	var mu sync.RWMutex
	c := make(chan int)
	mu.RLock()
	«go func() { mu.Lock(); mu.Unlock() }()|»
	go func() { mu.RLock(); close(c); mu.RUnlock() }()
	<-c // want no-deadlock
	mu.RUnlock()
}`,
  ],
  [
    "a lock that only the caller shares",
    `
func wait(outer, inner *sync.Mutex) {
	done := make(chan int)
	go func() { inner.Lock(); close(done); inner.Unlock() }()
	outer.Lock()
	defer outer.Unlock()
	<-done // want no-deadlock
}
func F() {
	var a, b sync.Mutex
	go wait(&a, &«a|b»)
}`,
  ],
  [
    "a lock from unseen code",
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
				close(c) // want no-double-close
			}
		}()
	}
}`,
  ],
  [
    "a lock from unseen code, which may be a read lock",
    `
func F(«|mu sync.Locker») {
	«var mu sync.Mutex|»
	c := make(chan int)
	go func() { mu.Lock(); mu.Lock(); close(c) }()
	<-c // want no-deadlock
}`,
  ],
  [
    "a Once",
    `
func F() {
	c := make(chan int)
	«|var once sync.Once»
	for range 2 {
		«var once sync.Once|»
		once.Do(func() { close(c) }) // want no-double-close
	}
}`,
  ],
  [
    "a Cond",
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
		<-done // want no-deadlock
	}
}`,
  ],
  [
    "a WaitGroup",
    `
func F(items []int) {
	var wg sync.WaitGroup
	c := make(chan int, len(items))
	for _, item := range items {
		wg.Go(func() { c <- item }) // want no-send-after-close
	}
	«|wg.Wait()»
	close(c)
}`,
  ],
  [
    "a WaitGroup given an unknown count",
    `
func F(n int) {
	var wg sync.WaitGroup
	wg.Add(n)
	c := make(chan int)
	for i := 0; i < n; i++ {
		go func() { defer wg.Done(); c <- i }()
	}
	go func() { wg.Wait(); «|close(c)» }()
	for range c { // want no-unclosed-range
	}
}`,
  ],
  [
    "a range over an unknown count",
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
	for range results { // want no-unclosed-range
	}
}`,
  ],
  [
    "the wait group of another package",
    `
func F(wg *other.WaitGroup) {
	c := make(chan int, 1)
	wg.Add(1)
	go func() { defer wg.Done(); c <- 1 }() // want no-send-after-close
	defer close(c)
	«|defer wg.Wait()»
}`,
  ],
  [
    "the atomic of another package",
    `
func F(closed *other.Bool) {
	c := make(chan int)
	for range 2 {
		go func() {
			if «false|!closed.CompareAndSwap(false, true)» {
				return
			}
			close(c) // want no-double-close
		}()
	}
}`,
  ],
  [
    "an errgroup's context",
    `
func F() error {
	g, ctx := errgroup.WithContext(context.Background())
	g.Go(func() error { return «nil|errors.New("failed")» })
	g.Go(func() error {
		<-ctx.Done() // want no-deadlock
		return nil
	})
	return g.Wait()
}`,
  ],
  [
    "an errgroup's limit",
    `
func F() error {
	var g errgroup.Group
	g.SetLimit(«1|2»)
	c := make(chan int)
	g.Go(func() error { <-c; return nil }) // want no-deadlock
	g.Go(func() error { close(c); return nil })
	return g.Wait()
}`,
  ],
  [
    "an atomic",
    `
func F() {
	var closed atomic.Bool
	c := make(chan int)
	for range 2 {
		go func() {
			if «!closed.Load()|closed.CompareAndSwap(false, true)» {
				closed.Store(true)
				close(c) // want no-double-close
			}
		}()
	}
}`,
  ],
  [
    "a context that is never cancelled",
    `
func F() {
	ctx, cancel := context.WithCancel(context.Background())
	«_ = cancel|other.Keep(cancel)»
	other.Use(ctx)
	<-ctx.Done() // want no-deadlock
}`,
  ],
  [
    "a context from the caller",
    `
func F(ctx context.Context) {
	c := make(chan int«|, 1»)
	go func() { c <- 1 }() // want no-leaked-sender
	select {
	case <-c:
	case <-ctx.Done():
	}
}`,
  ],
  [
    "the context of an unseen request",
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
		«<-c|select { case <-c: case <-a.Context().Done(): }» // want no-deadlock
	}
}`,
  ],
  [
    "context.AfterFunc",
    `
func F() {
	ctx, cancel := context.WithCancel(context.Background())
	c := make(chan int)
	context.AfterFunc(ctx, func() { close(c) }) // want no-double-close
	close(c)
	«cancel()|_ = cancel»
}`,
  ],
  [
    "a signal's context",
    `
func F() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	c := make(chan int«|, 1»)
	go func() { c <- 1 }() // want no-leaked-sender
	select {
	case <-c:
	case <-ctx.Done():
	}
}`,
  ],
  [
    "a timer",
    `
func F() {
	t := time.NewTimer(time.Second)
	<-t.C
	«|t.Reset(time.Second)»
	<-t.C // want no-deadlock
}`,
  ],
  [
    "time.AfterFunc",
    `
func F() {
	done := make(chan int)
	t := time.AfterFunc(time.Second, func() { close(done) })
	if t.Stop() {
		«|return»
	}
	<-done // want no-deadlock
}`,
  ],
  [
    "a function that a timer runs again",
    `
type session struct{ timer *time.Timer }
func (s *session) F() {
	c := make(chan int)
	«s = &session{}|»
	s.timer = time.AfterFunc(time.Second, func() { close(c) }) // want no-double-close
	<-c
	«s.timer.Reset(time.Second)|»
}`,
  ],
  [
    "a ticker",
    `
func F() {
	ticker := time.NewTicker(time.Second)
	for range 3 {
		<-ticker.C // want no-deadlock
		«ticker.Stop()|»
	}
}`,
  ],
  [
    "a deferred close, whose operand is evaluated at once",
    `
func F() {
	c := make(chan int)
	defer close(c) // want no-double-close
	«|c = make(chan int)»
	close(c)
}`,
  ],
  [
    "panic and recover",
    `
func F() {
	done := make(chan int)
	go func() {
		defer func() { recover() }()
		«|defer close(done)»
		panic("stop")
		close(done)
	}()
	<-done // want no-deadlock
}`,
  ],
  [
    "Goexit",
    `
func F() {
	done := make(chan int)
	go func() {
		«defer fmt.Println()|defer close(done)»
		runtime.Goexit()
		close(done)
	}()
	<-done // want no-deadlock
}`,
  ],
  [
    "a failed call",
    `
func F() {
	c := make(chan int)
	go func() { c <- 1 }() // want no-leaked-sender
	if _, problem := other.Open(); problem != nil {
		«return|log.Fatal(problem)»
	}
	<-c
}`,
  ],
  [
    "a reader that blocks",
    `
type reader struct{ ready chan int }
func (r reader) Read(p []byte) (int, error) {
	<-r.ready // want no-deadlock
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
    `
func F() {
	c := make(chan int)
	«fmt.Println|other.Println»(c)
	<-c // want no-deadlock
}`,
  ],
  [
    "a literal of an unseen type",
    `
func F() {
	c := make(chan int)
	other.Serve(&other.Config{«Size: cap(c)|Events: c»})
	<-c // want no-deadlock
}`,
  ],
];

const TEST_TWINS: typeof TWINS = [
  [
    "a count that only the test knows",
    `
func fill(n int) {
	c := make(chan int, 4)
	for i := range n {
		c <- i // want no-deadlock
	}
}
func TestF(t *testing.T) { fill(«5|4») }`,
  ],
  [
    "a test that fails",
    `
func TestF(t *testing.T) {
	c := make(chan int)
	go func() { c <- 1 }() // want no-leaked-sender
	select {
	case <-c:
	case <-time.After(time.Second):
		t.«Log|Error»("slow")
	}
}`,
  ],
  [
    "a failed requirement",
    `
func TestF(t *testing.T) {
	c := make(chan int)
	go func() { c <- 1 }() // want no-leaked-sender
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
    `
func TestF(t *testing.T) {
	ready := make(chan int)
	t.Run("later", func(t *testing.T) {
		«|t.Parallel()»
		<-ready // want no-deadlock
	})
	close(ready)
}`,
  ],
  [
    "a clean-up",
    `
func TestF(t *testing.T) {
	quit := make(chan int)
	go func() { <-quit }() // want no-deadlock
	t.Cleanup(func() { «|close(quit)» })
}`,
  ],
  [
    "the test's context",
    `
func TestF(t *testing.T) {
	ctx, _ := context.WithCancel(«context.Background|t.Context»())
	go func() { <-ctx.Done() }() // want no-deadlock
}`,
  ],
];

describe.each([
  ["sample.go", TWINS],
  ["sample_test.go", TEST_TWINS],
])("in %s", (path, twins) => {
  describe.each(twins)("%s", (_, code) => {
    const twin = (choice: string) => goFile(code.replace(/«(.*?)\|(.*?)»/g, choice));
    check("is followed to the fault", twin("$1"), { path, possible: false });
    check("is silent when correct", withoutMarkers(twin("$2")), { path, possible: false });
  });
});
