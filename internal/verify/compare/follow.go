package compare

import (
	"context"
	"errors"
	"sync"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/render"
)

// measured holds the measurement of each driver, by its name.
var measured sync.Map

type measurement struct {
	habits *habit.Habits
	err    error
}

// HabitsOf returns those of the first renderer that is an OpenGL driver, which is measured once. It returns nil if
// there is none.
func HabitsOf(ctx context.Context, renderers ...render.Renderer) (*habit.Habits, error) {
	for _, r := range renderers {
		info := r.Info()
		if info.Backend != "gpu" {
			continue
		}
		if found, ok := measured.Load(info.Driver); ok {
			return found.(measurement).habits, found.(measurement).err
		}
		h, err := habit.Measure(ctx, r, cpuref.New(cpuref.Options{Threads: 1}))
		if errors.Is(err, habit.ErrDrawsNothing) {
			measured.Store(info.Driver, measurement{err: err})
		}
		if err != nil {
			return nil, err
		}
		measured.Store(info.Driver, measurement{habits: &h})
		return &h, nil
	}
	return nil, nil
}

// Following returns two renderers, of which a software one draws as the other does if that is a driver.
func Following(ctx context.Context, a, b render.Renderer) (_, _ render.Renderer, err error) {
	h, err := HabitsOf(ctx, a, b)
	if errors.Is(err, habit.ErrDrawsNothing) { // its pictures will show that
		err = nil
	}
	return habit.Follow(a, h), habit.Follow(b, h), err
}
