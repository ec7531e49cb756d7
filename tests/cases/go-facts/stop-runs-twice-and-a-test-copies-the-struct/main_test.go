package main

func isEmpty(o outbox) bool {
	return len(o.letters) == 0
}
