package herbarium

import "errors"

// Cabinet calls visit for each specimen, until visit returns false.
type Cabinet interface {
	Each(visit func(label string) bool)
}

func Catalogue(cabinet Cabinet, record func(string) error) error {
	labels := make(chan string)
	finished := make(chan struct{})
	defer close(finished)
	go func() {
		defer close(labels)
		cabinet.Each(func(label string) bool {
			select {
			case labels <- label:
				return true
			case <-finished:
				return false
			}
		})
	}()
	for label := range labels {
		if err := record(label); err != nil {
			return errors.Join(errors.New(label), err)
		}
	}
	return nil
}
