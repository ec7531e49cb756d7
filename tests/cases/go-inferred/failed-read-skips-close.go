package upload

type Reader interface{ Next() ([]byte, error) }

func Upload(reader Reader, limit int, send func([]byte)) error {
	parts := make(chan []byte, limit)
	for range limit {
		go func() {
			for part := range parts { // want no-unclosed-range `range parts`
				send(part)
			}
		}()
	}
	for {
		part, err := reader.Next()
		if err != nil {
			return err
		}
		if len(part) == 0 {
			break
		}
		parts <- part
	}
	close(parts)
	return nil
}
