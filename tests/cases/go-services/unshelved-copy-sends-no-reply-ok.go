package library

type Catalogue interface {
	Shelf(barcode string) string
}

type Copy struct {
	Barcode                 string
	Lost, Reference, OnLoan bool
}

// Locate gives the shelf of each copy that can be borrowed.
func Locate(catalogue Catalogue, copies []Copy) []string {
	found := make(chan string, len(copies))
	for _, each := range copies {
		go func(each Copy) {
			if each.Lost {
				found <- ""
				return
			}
			if each.Reference {
				found <- ""
			} else if each.OnLoan {
				found <- ""
			} else {
				found <- catalogue.Shelf(each.Barcode)
			}
		}(each)
	}
	var shelves []string
	for range copies {
		if shelf := <-found; shelf != "" {
			shelves = append(shelves, shelf)
		}
	}
	return shelves
}
