package radio

type Station struct {
	Tune func() (song string, onAir bool)
}

type Listener struct {
	leave chan struct{}
	gone  chan struct{}
}

// Listen plays songs until the listener is closed or the station goes off the air.
func (s *Station) Listen(play func(string)) *Listener {
	l := &Listener{leave: make(chan struct{}, 1), gone: make(chan struct{})}
	go l.follow(s, play)
	return l
}

func (l *Listener) follow(s *Station, play func(string)) {
	defer close(l.gone)
	for {
		song, onAir := s.Tune()
		if !onAir {
			return
		}
		select {
		case <-l.leave:
			return
		default:
			play(song)
		}
	}
}

func (l *Listener) Close() {
	l.leave <- struct{}{}
	<-l.gone
}
