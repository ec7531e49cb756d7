package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"time"
)

type gaugeKey struct{}

type relay struct {
	readings    chan int
	join, leave chan chan int
}

func (r *relay) run() {
	viewers := map[chan int]bool{}
	for {
		select {
		case v := <-r.join:
			viewers[v] = true
		case v := <-r.leave:
			delete(viewers, v)
		case n, ok := <-r.readings:
			if !ok {
				return
			}
			for v := range viewers {
				select {
				case v <- n:
				default:
				}
			}
		}
	}
}

func (r *relay) attach(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		gauge := make(chan int)
		r.join <- gauge
		defer func() { r.leave <- gauge }()
		next.ServeHTTP(w, req.WithContext(context.WithValue(req.Context(), gaugeKey{}, gauge)))
	})
}

func main() {
	r := &relay{make(chan int), make(chan chan int), make(chan chan int)}
	go r.run()
	served := make(chan struct{})
	go func() {
		defer close(r.readings)
		for {
			select {
			case <-served:
				return
			case r.readings <- 7:
			}
		}
	}()
	mux := http.NewServeMux()
	mux.Handle("/", r.attach(http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		fmt.Fprintln(w, <-req.Context().Value(gaugeKey{}).(chan int))
		time.Sleep(10 * time.Millisecond)
	})))
	mux.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest("GET", "/", nil))
	close(served)
}
