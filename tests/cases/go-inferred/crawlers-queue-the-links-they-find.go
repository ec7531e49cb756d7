package crawl

import "sync"

func Crawl(start string, workers int, links func(string) []string) {
	queue := make(chan string, 64)
	var open sync.WaitGroup
	for range workers {
		go func() {
			for page := range queue {
				for _, link := range links(page) {
					open.Add(1)
					queue <- link // want no-deadlock `queue <- link`
				}
				open.Done()
			}
		}()
	}
	open.Add(1)
	queue <- start
	open.Wait()
	close(queue)
}
