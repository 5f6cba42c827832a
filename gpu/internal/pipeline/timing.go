//go:build cgo

package pipeline

import (
	"strings"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// Timing is the GPU's own time for a frame: from its first command to its last, by the GPU's clock.
type Timing struct {
	queries [2]uint32
	clock   [2]int64
	// stamps says that the clock can be read. Apple's drivers can only tell the time between two commands, which
	// llvmpipe gets wrong.
	stamps bool
}

// hasTimestamps is false on softpipe, where each takes one off its count of active queries, so that others count nothing.
func hasTimestamps(renderer string) bool {
	var bits int32
	gl.GetQueryiv(gl.TIMESTAMP, gl.QUERY_COUNTER_BITS, &bits)
	return bits > 0 && !strings.Contains(renderer, "softpipe")
}

func startTiming(stamps bool) *Timing {
	t := &Timing{stamps: stamps}
	gl.GenQueries(2, &t.queries[0])
	if stamps {
		gl.QueryCounter(t.queries[0], gl.TIMESTAMP)
	} else {
		gl.BeginQuery(gl.TIME_ELAPSED, t.queries[1])
	}
	return t
}

func (t *Timing) stop() {
	if t.stamps {
		gl.QueryCounter(t.queries[1], gl.TIMESTAMP)
	} else {
		gl.EndQuery(gl.TIME_ELAPSED)
	}
}

// Read waits for the frame, and returns its time.
func (t *Timing) Read() time.Duration {
	clock := &t.clock
	gl.GetQueryObjecti64v(t.queries[1], gl.QUERY_RESULT, &clock[1])
	if t.stamps {
		gl.GetQueryObjecti64v(t.queries[0], gl.QUERY_RESULT, &clock[0])
	}
	return time.Duration(max(clock[1]-clock[0], 0))
}

// Release deletes the queries of a timing, which may be nil.
func (t *Timing) Release() {
	if t != nil {
		gl.DeleteQueries(2, &t.queries[0])
	}
}
