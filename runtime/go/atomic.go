package atomic

import "chanlint/model"

// These five stand for the functions of every width: Add is AddInt32, AddUint64 and the rest.

func Add[T any](address *T, delta T) T {
	model.Yield()
	*address += delta
	return *address
}

func Load[T any](address *T) T {
	model.Yield()
	return *address
}

func Store[T any](address *T, value T) {
	model.Yield()
	*address = value
}

func Swap[T any](address *T, value T) T {
	model.Yield()
	old := *address
	*address = value
	return old
}

func CompareAndSwap[T comparable](address *T, old, value T) bool {
	model.Yield()
	if *address != old {
		return false
	}
	*address = value
	return true
}

type cell[T any] struct{ v T }

func (c *cell[T]) Load() T {
	model.Yield()
	return c.v
}

func (c *cell[T]) Store(value T) {
	model.Yield()
	c.v = value
}

func (c *cell[T]) Swap(value T) T {
	model.Yield()
	old := c.v
	c.v = value
	return old
}

func (c *cell[T]) CompareAndSwap(old, value T) bool {
	model.Yield()
	if c.v != old {
		return false
	}
	c.v = value
	return true
}

func (c *cell[T]) Add(delta T) T {
	model.Yield()
	c.v += delta
	return c.v
}

type (
	Bool           = cell[bool]
	Int32          = cell[int32]
	Int64          = cell[int64]
	Uint32         = cell[uint32]
	Uint64         = cell[uint64]
	Uintptr        = cell[uintptr]
	Pointer[T any] = cell[*T]
	Value          = cell[any]
)
