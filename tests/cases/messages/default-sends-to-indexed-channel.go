package sorter

import "context"

func Sort(ctx context.Context, halt chan struct{}, parcels []int, bins []chan int) {
	for _, p := range parcels {
		select {
		case <-halt:
			return
		case <-ctx.Done():
			return
		default:
			bins[p%len(bins)] <- p // want no-blocking-default `bins[p%len(bins)] <- p`
		}
	}
}
