package main

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestAnswer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		answer := make(chan int)
		go func() {
			time.Sleep(time.Second)
			answer <- 42
		}()
		select {
		case <-answer:
		case <-time.After(time.Minute):
			t.Log("late")
		}
	})
}
