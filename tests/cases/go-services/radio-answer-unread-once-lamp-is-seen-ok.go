package ferry

type Port struct {
	Radio   bool
	Channel int
	Signal  func() bool
	Hail    func() (bool, error)
}

// Reachable tries the lamp and, where there is one, the radio.
func Reachable(port *Port, report func(error)) bool {
	answered := make(chan bool, 1)
	if port.Radio && port.Channel >= 16 {
		go func() {
			defer close(answered)
			heard, err := port.Hail()
			if err != nil {
				report(err)
			} else {
				answered <- heard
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
