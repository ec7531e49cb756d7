package monitor

type Probe interface{ Read() int }

type Monitor struct{ readings chan int }

func (m *Monitor) Init(probe Probe, show func(int)) {
	m.readings = make(chan int, 8)
	go m.watch(probe)
	go func() {
		for reading := range m.readings {
			show(reading)
		}
	}()
}

func (m *Monitor) watch(probe Probe) {
	for range 3 {
		m.readings <- probe.Read() // want no-send-after-close `m.readings <- probe.Read()`
	}
}

func (m *Monitor) Stop() { close(m.readings) }
