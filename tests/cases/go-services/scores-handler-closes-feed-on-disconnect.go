package main

import (
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"reflect"
	"time"
)

func Scores(w http.ResponseWriter, r *http.Request) {
	feed := make(chan []byte, 100)
	go func() {
		goals := make(chan int, 1)
		reflect.ValueOf(goals).Send(reflect.ValueOf(1))
		for {
			select {
			case now := <-goals:
				time.Sleep(20 * time.Millisecond)
				line, err := json.Marshal(now)
				if err != nil {
					continue
				}
				feed <- line // want no-send-after-close `feed <- line`
			case <-r.Context().Done():
				return
			}
		}
	}()
	go func() {
		for line := range feed {
			w.Write(line)
		}
	}()
	<-r.Context().Done()
	close(feed)
}

func main() {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	mux := http.NewServeMux()
	mux.HandleFunc("/", Scores)
	mux.ServeHTTP(httptest.NewRecorder(), httptest.NewRequestWithContext(ctx, "GET", "/", nil))
	time.Sleep(50 * time.Millisecond)
}
