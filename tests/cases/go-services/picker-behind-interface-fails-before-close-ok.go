package orchard

import "errors"

// A picker sends the weight of each crate, and closes crates when it is done.
type picker interface {
	pick(row int, crates chan<- int) error
}

type ladderCrew struct{ rows int }

func (c ladderCrew) pick(row int, crates chan<- int) error {
	defer close(crates)
	if row >= c.rows {
		return errors.New("no such row")
	}
	crates <- 18
	crates <- 21
	return nil
}

type Orchard struct{ crew picker }

func New(rows int) *Orchard { return &Orchard{crew: ladderCrew{rows}} }

// Harvest gives the weight picked in one row.
func (o *Orchard) Harvest(row int) (int, error) {
	crates := make(chan int)
	total := make(chan int, 1)
	go func() {
		sum := 0
		for weight := range crates {
			sum += weight
		}
		total <- sum
	}()
	err := o.crew.pick(row, crates)
	return <-total, err
}
