package tram

import "context"

// Board shows the minutes until each line's next tram.
type Board struct {
	minutes map[string]int
}

type Arrival struct {
	Line    string
	Minutes int
}

// Follow keeps the board current until the feed ends or ctx is cancelled.
func (b *Board) Follow(ctx context.Context, feed <-chan Arrival) {
	b.minutes = map[string]int{}
	for {
		select {
		case <-ctx.Done():
			return
		case arrival, ok := <-feed:
			if !ok {
				return
			}
			b.minutes[arrival.Line] = arrival.Minutes
		}
	}
}
