package display

import (
	"context"
	"time"
)

func Show(ctx context.Context, draw func()) {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	last := false
	for {
		select {
		case <-ticker.C:
			draw()
			if last {
				return
			}
		case <-ctx.Done():
			last = true
		}
	}
}
