package monitor

import "sync"

type Probe interface{ Read() int }

type Monitor struct {
	readings chan int
	watching sync.WaitGroup
}

func (m *Monitor) Init(probe Probe, show func(int)) {
	m.readings = make(chan int, 8)
	m.watching.Go(func() { m.watch(probe) })
	go func() {
		for reading := range m.readings {
			show(reading)
		}
	}()
}

func (m *Monitor) watch(probe Probe) {
	for range 3 {
		m.readings <- probe.Read()
	}
}

func (m *Monitor) Stop() {
	m.watching.Wait()
	close(m.readings)
}
