package herbarium

import "errors"

// Cabinet calls visit for each specimen, until visit returns false.
type Cabinet interface {
	Each(visit func(label string) bool)
}

func Catalogue(cabinet Cabinet, record func(string) error) error {
	labels := make(chan string)
	go func() {
		defer close(labels)
		cabinet.Each(func(label string) bool {
			labels <- label // want no-leaked-sender `labels <- label`
			return true
		})
	}()
	for label := range labels {
		if err := record(label); err != nil {
			return errors.Join(errors.New(label), err)
		}
	}
	return nil
}
