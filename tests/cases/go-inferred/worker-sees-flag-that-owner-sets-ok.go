package monitor

import "sync"

type Probe interface{ Read() int }

type Monitor struct {
	readings chan int
	mu       sync.Mutex
	stopped  bool
}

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
		m.mu.Lock()
		if !m.stopped {
			m.readings <- probe.Read()
		}
		m.mu.Unlock()
	}
}

func (m *Monitor) Stop() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.stopped = true
	close(m.readings)
}
