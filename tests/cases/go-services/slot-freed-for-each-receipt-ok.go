package ferry

import "context"

// A Harbour gives one receipt for each car that was shipped, and no others.
type Harbour interface {
	Ship(car string)
	Receipts() <-chan string
}

// Load keeps at most room cars under way. Every car that awaits its receipt holds a slot.
func Load(ctx context.Context, h Harbour, cars <-chan string, room int) {
	slots := make(chan struct{}, room)
	for {
		select {
		case <-ctx.Done():
			return
		case <-h.Receipts():
			<-slots
		case slots <- struct{}{}:
			select {
			case <-ctx.Done():
				return
			case <-h.Receipts():
				<-slots
				<-slots
			case car, ok := <-cars:
				if !ok {
					return
				}
				h.Ship(car)
			}
		}
	}
}
