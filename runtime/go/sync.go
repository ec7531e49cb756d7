package sync

import "chanlint/model"

type Locker interface {
	Lock()
	Unlock()
}

type Mutex struct{ _locked bool }

func (m *Mutex) Lock() {
	model.Wait(m._locked)
	m._locked = true
}

func (m *Mutex) TryLock() bool {
	model.Yield()
	if m._locked {
		return false
	}
	m._locked = true
	return true
}

func (m *Mutex) Unlock() { m._locked = false }

// A writer takes _locked before the readers have left, and so keeps new ones out.
type RWMutex struct {
	_locked  bool
	_readers int
}

func (rw *RWMutex) Lock() {
	model.Wait(rw._locked)
	rw._locked = true
	if rw._readers > 0 {
		model.Wait(rw._readers)
	}
}

func (rw *RWMutex) TryLock() bool {
	model.Yield()
	if rw._locked || rw._readers > 0 {
		return false
	}
	rw._locked = true
	return true
}

func (rw *RWMutex) Unlock() { rw._locked = false }

func (rw *RWMutex) RLock() {
	model.Wait(rw._locked)
	rw._readers++
}

func (rw *RWMutex) TryRLock() bool {
	model.Yield()
	if rw._locked {
		return false
	}
	rw._readers++
	return true
}

// RUnlock may undo an RLock from before the run began.
func (rw *RWMutex) RUnlock() { rw._readers = max(rw._readers-1, 0) }

func (rw *RWMutex) RLocker() Locker { return &readLocker{rw} }

type readLocker struct{ rw *RWMutex }

func (r *readLocker) Lock()   { r.rw.RLock() }
func (r *readLocker) Unlock() { r.rw.RUnlock() }

type Once struct{ _running, _started bool }

func (o *Once) Do(f func()) {
	model.Wait(o._running)
	if o._started {
		return
	}
	o._started = true
	o._running = true
	defer o.finish()
	f()
}

func (o *Once) finish() { o._running = false }

// A function that panicked the first time panics on every call.
func OnceValue[T any](f func() T) func() T {
	var once Once
	var result T
	returned := false
	return func() T {
		once.Do(func() {
			result = f()
			returned = true
		})
		if model.Surely(!returned) {
			panic(model.UntrackedError())
		}
		return result
	}
}

// The model passes several results, or none, as one value.
func OnceFunc(f func()) func()                           { return OnceValue(f) }
func OnceValues[A, B any](f func() (A, B)) func() (A, B) { return OnceValue(f) }

type WaitGroup struct{ _count int }

// A Wait that comes before the first Add returns at once, so other tasks get a turn there.
func (wg *WaitGroup) Add(delta int) {
	if wg._count == 0 {
		model.Yield()
	}
	wg._count += delta
}

// Done may answer an Add from before the run began.
func (wg *WaitGroup) Done() {
	if wg._count > 0 {
		wg._count--
	}
}

func (wg *WaitGroup) Wait() { model.WaitReleasable(wg._count) }

func (wg *WaitGroup) Go(f func()) {
	wg._count++
	go wg.run(f)
}

func (wg *WaitGroup) run(f func()) {
	defer wg.Done()
	f()
}

type Cond struct {
	L      Locker
	_first *waiter
	// Lets unseen code that has the Cond reach its waiters, and so wake them.
	latest *waiter
}

type waiter struct {
	_asleep bool
	_next   *waiter
	earlier *waiter
}

func NewCond(l Locker) *Cond { return &Cond{L: l} }

func (c *Cond) Wait() {
	if model.IsUnknown(c.L) {
		// There is no telling which lock this releases.
		model.Halt()
	}
	w := &waiter{_asleep: true}
	if model.IsSet(c._first) {
		last := c._first
		for model.IsSet(last._next) {
			last = last._next
		}
		last._next = w
		w.earlier = last
	} else {
		c._first = w
	}
	c.latest = w
	c.L.Unlock()
	model.WaitReleasable(w._asleep)
	w.earlier = nil
	c.L.Lock()
}

func (c *Cond) Signal() {
	if model.IsSet(c._first) {
		c._first._asleep = false
		c._first = c._first._next
	}
}

func (c *Cond) Broadcast() {
	for model.IsSet(c._first) {
		c.Signal()
	}
}
