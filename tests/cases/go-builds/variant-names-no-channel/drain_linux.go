package pump

func (p *pump) drain() { close(p.done) }
