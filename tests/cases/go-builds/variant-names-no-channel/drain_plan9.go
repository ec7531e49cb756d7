package pump

func (p *pump) drain() {}
