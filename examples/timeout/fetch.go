// Package timeout gives up on slow work, and leaves its goroutine behind each time.
package timeout

import "context"

func Fetch(ctx context.Context, load func() string) (string, error) {
	result := make(chan string)
	go func() {
		result <- load()
	}()
	select {
	case page := <-result:
		return page, nil
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
