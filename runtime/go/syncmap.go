package sync

import "chanlint/model"

type Map struct{ entries map[any]any }

// lookUp tells whether the key's entry is known. If not, the map and the values are left to unseen code.
func (m *Map) lookUp(key any, values ...any) (value any, found, isKnown bool) {
	model.Yield()
	if !model.IsUnknown(m.entries) {
		if m.entries == nil {
			m.entries = map[any]any{}
		}
		value, found = m.entries[key]
		// The model compares structs by identity, so it cannot tell that one is absent.
		if !model.IsUnknown(found) && (found || len(m.entries) == 0 || !model.IsAggregate(key)) {
			return value, found, true
		}
	}
	model.Escape(m.entries)
	model.Escape(key)
	model.Escape(values)
	return model.Untracked(), model.Untracked(), false
}

func (m *Map) Load(key any) (any, bool) {
	value, found, _ := m.lookUp(key)
	return value, found
}

func (m *Map) Store(key, value any) { m.Swap(key, value) }
func (m *Map) Delete(key any)       { m.LoadAndDelete(key) }

func (m *Map) Swap(key, value any) (any, bool) {
	old, found, isKnown := m.lookUp(key, value)
	if isKnown {
		m.entries[key] = value
	}
	return old, found
}

func (m *Map) LoadOrStore(key, value any) (any, bool) {
	old, found, isKnown := m.lookUp(key, value)
	if !isKnown || found {
		return old, found
	}
	m.entries[key] = value
	return value, false
}

func (m *Map) LoadAndDelete(key any) (any, bool) {
	old, found, isKnown := m.lookUp(key)
	if isKnown {
		delete(m.entries, key)
	}
	return old, found
}

func (m *Map) CompareAndSwap(key, old, value any) bool {
	matches := m.holds(key, old, value)
	if model.Surely(matches) {
		m.entries[key] = value
	}
	return matches
}

func (m *Map) CompareAndDelete(key, old any) bool {
	matches := m.holds(key, old, nil)
	if model.Surely(matches) {
		delete(m.entries, key)
	}
	return matches
}

func (m *Map) holds(key, old, replacement any) bool {
	current, found, isKnown := m.lookUp(key, replacement)
	if isKnown && (!found || model.Surely(current == old)) {
		return found
	}
	if isKnown && model.Surely(current != old) && !model.IsAggregate(old) {
		return false
	}
	model.Escape(m.entries)
	model.Escape(replacement)
	return model.Untracked()
}

func (m *Map) Range(f func(key, value any) bool) {
	model.Yield()
	if model.IsUnknown(m.entries) {
		model.Escape(f)
		return
	}
	for key := range m.entries {
		if value, found := m.entries[key]; found && !f(key, value) {
			return
		}
	}
}

func (m *Map) Clear() {
	model.Yield()
	clear(m.entries)
}
