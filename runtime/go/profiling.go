// Package profiling stands for runtime/pprof and runtime/trace, which label a function and call it at once.
package profiling

import "context"

func Do(ctx context.Context, _ any, f func(context.Context)) { f(ctx) }
func WithRegion(_ context.Context, _ string, f func())       { f() }
