// Package model names the operations of the model that Go has no syntax for. The other files here describe the
// standard library with them. They are parsed and explored, never compiled.
//
// A field whose name starts with an underscore is the runtime's own: it reads as 0 until it is set, on objects
// that came from elsewhere too, and unseen code cannot change it. Shorter code is explored faster.
package model

// Wait blocks while the field is set or not zero, and goes on with no switch of goroutines.
func Wait(field any)

// WaitReleasable is a Wait that unseen code may end, if it has the object.
func WaitReleasable(field any)

// Yield lets other goroutines run.
func Yield()

// Sleep waits until the other goroutines are idle.
func Sleep(duration any)

// Halt ends a run, which then claims nothing.
func Halt()

// Escape hands a value to unseen code.
func Escape(value any)

// IsSet tells whether a field of the runtime holds anything.
func IsSet(field any) bool

// IsUnknown tells whether the value came from unseen code.
func IsUnknown(value any) bool

// IsAggregate tells whether the value is a struct, an array or a pointer to a struct.
func IsAggregate(value any) bool

// Surely tells whether the condition is known to hold. It never makes a run guess.
func Surely(condition bool) bool

// MayClose tells whether calling the function may close a channel.
func MayClose(function func()) bool

// Unknown gives a value that could be anything.
func Unknown() any

// Input gives a value that the outside world chooses anew each time the program runs.
func Input() any

// Untracked gives a value that the program fixes and the model does not, so no finding rests on it.
func Untracked() any

// UntrackedError is an Untracked error that is not nil.
func UntrackedError() error

// Pure gives an unknown answer, the same one for the same values.
func Pure(name string, values ...any) bool

// HiddenChannel makes a channel on which it is no fault to wait forever.
func HiddenChannel(capacity ...int) chan any

// Timer makes a channel that delivers once, at any moment, while it is armed.
func Timer() chan any

// Ticker makes a channel that delivers again and again while it is armed.
func Ticker() chan any

// HiddenTimer makes a Timer on which it is no fault to wait forever.
func HiddenTimer() chan any

// Arm starts or stops a timer or ticker, and tells whether it was armed.
func Arm(timer any, on bool) bool

// Done makes a channel that counts as closed once parent is.
func Done(parent <-chan struct{}) chan struct{}

// Expiry makes a Done channel that also closes itself, at any moment.
func Expiry(parent <-chan struct{}) chan struct{}

// Cancel closes a channel unless it is closed.
func Cancel(done chan struct{})

// HiddenDone makes a Done channel on which it is no fault to wait forever.
func HiddenDone(parent <-chan struct{}) chan struct{}
