package live

import (
	"runtime"
	"sync/atomic"
	"time"
)

// stuckAfter is how long a sweep may take no client before its workers count as stuck.
const stuckAfter = time.Millisecond

// sweep brings clients up to date with a few goroutines, which costs less
// than starting one for each. A client whose write blocks holds up its
// worker, so whenever all are stuck, twice as many more are started.
func sweep(clients []*Client) {
	queue := &clientQueue{clients: clients}
	workers := 2 * runtime.GOMAXPROCS(0)

	takenBefore := 0
	for takenBefore < len(clients) {
		taken := int(queue.taken.Load())
		// On the first pass there are no workers, which looks the same as all being stuck.
		if taken == takenBefore {
			for range min(workers, len(clients)) {
				go queue.flushRest()
			}
			workers *= 2
		}
		takenBefore = taken
		time.Sleep(stuckAfter)
	}
}

// clientQueue hands each client to one worker.
type clientQueue struct {
	clients []*Client
	taken   atomic.Int64
}

func (q *clientQueue) flushRest() {
	for {
		next := int(q.taken.Add(1)) - 1
		if next >= len(q.clients) {
			return
		}
		if c := q.clients[next]; c.requestFlush() {
			c.flush()
		}
	}
}
