package ferry

type Port struct {
	Radio   bool
	Channel int
	Signal  func() bool
	Hail    func() (bool, error)
}

// Reachable tries the lamp and, where there is one, the radio.
func Reachable(port *Port, report func(error)) bool {
	answered := make(chan bool)
	if port.Radio && port.Channel >= 16 {
		go func() {
			defer close(answered)
			heard, err := port.Hail()
			if err != nil {
				report(err)
			} else {
				answered <- heard // want no-leaked-sender `answered <- heard`
			}
		}()
	} else {
		close(answered)
	}
	if port.Signal() {
		return true
	}
	return <-answered
}
