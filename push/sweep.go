package push

import (
	"runtime"
	"sync/atomic"
	"time"
)

// stuckAfter is how long a sweep may take no client before its workers are held to be stuck.
const stuckAfter = time.Millisecond

// sweep brings clients up to date with a few goroutines, which costs less
// than starting one for each. A client whose write blocks keeps the one that met
// it, so whenever all are stuck, twice as many are sent after them.
func sweep(clients []*client) {
	queue := &clientQueue{clients: clients}
	workers := 2 * runtime.GOMAXPROCS(0)

	takenBefore := 0
	for takenBefore < len(clients) {
		taken := int(queue.taken.Load())
		// The first time round there are no workers, which looks the same as all being stuck.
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

// clientQueue deals each client to one worker.
type clientQueue struct {
	clients []*client
	taken   atomic.Int64
}

func (q *clientQueue) flushRest() {
	for {
		next := int(q.taken.Add(1)) - 1
		if next >= len(q.clients) {
			return
		}
		if c := q.clients[next]; c.askForFlush() {
			c.flush()
		}
	}
}
