package jobs

import (
	"testing"

	"example.com/rpc"
)

func TestWatch(t *testing.T) {
	stream := rpc.Watch()
	jobs := make(chan any, 2)
	go func() {
		for {
			job, err := stream.Recv()
			if err != nil {
				return
			}
			jobs <- job
		}
	}()
	<-jobs
}
