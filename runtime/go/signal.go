package signal

import "context"

// A signal, like a deadline, may come at any moment.
func NotifyContext(parent context.Context) (context.Context, context.CancelFunc) {
	return context.WithDeadline(parent)
}
