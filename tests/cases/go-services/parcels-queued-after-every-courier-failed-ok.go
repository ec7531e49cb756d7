package post

import "sync"

// Deliver keeps the queue moving after a courier has failed.
func Deliver(parcels []string, couriers int, carry func(string) error) error {
	if couriers < 1 {
		panic("no couriers")
	}
	queue := make(chan string, couriers)
	failures := make(chan error, couriers)
	var wg sync.WaitGroup
	for i := 0; i < couriers; i++ {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for parcel := range queue {
				if err := carry(parcel); err != nil {
					failures <- err
					for range queue {
					}
					return
				}
			}
		}()
	}
	for _, parcel := range parcels {
		queue <- parcel
	}
	close(queue)
	wg.Wait()
	close(failures)
	return <-failures
}
