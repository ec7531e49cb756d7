package relay

func Echo(n int) int {
	slot := make(chan int, slots)
	slot <- n // want no-deadlock `slot <- n`
	return <-slot
}
