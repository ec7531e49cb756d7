package weather

import (
	"context"
	"runtime/pprof"
)

// Station is a source of readings.
type Station interface {
	Celsius(ctx context.Context) float64
}

// Fastest gives the reading of whichever station answers first.
func Fastest(ctx context.Context, north, south Station) float64 {
	readings := make(chan float64)
	go pprof.Do(ctx, pprof.Labels("station", "north"), func(ctx context.Context) {
		readings <- north.Celsius(ctx) // want no-leaked-sender `readings <- north.Celsius(ctx)`
	})
	go pprof.Do(ctx, pprof.Labels("station", "south"), func(ctx context.Context) {
		readings <- south.Celsius(ctx)
	})
	return <-readings
}
