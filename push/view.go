package push

import (
	"sort"
	"time"

	"github.com/gorilla/websocket"

	"leadoff/state/store"
)

// view is a topic at one moment. It never changes, so clients read it without locks.
type view struct {
	epoch string
	// log is never empty, and entry number n is at index n-1.
	log []*message
	// storeMoved is store.Head.Moved.
	storeMoved bool

	health heartbeat
	// heartbeat is health, framed once for every client.
	heartbeat *websocket.PreparedMessage
}

// message is an entry, framed once for every client.
type message struct {
	store.Entry
	frame *websocket.PreparedMessage
}

func framed(text []byte) *websocket.PreparedMessage {
	frame, err := websocket.NewPreparedMessage(websocket.TextMessage, text)
	if err != nil {
		// Only a wrong message type can fail.
		panic(err)
	}
	return frame
}

// hasEpoch takes "" to mean the present epoch.
func (v *view) hasEpoch(epoch string) bool {
	return epoch == "" || epoch == v.epoch
}

// due returns how many entries a client with this delay may have seen by now.
func (v *view) due(delay time.Duration, now time.Time) int {
	timeOf := func(i int) time.Time { return v.log[i].Time }
	return countDue(len(v.log), timeOf, delay, now)
}

// countDue returns how many of a log's entries a delay has let go by now. Their times never fall.
func countDue(entries int, timeOf func(i int) time.Time, delay time.Duration, now time.Time) int {
	if delay == 0 {
		// Nothing is held back, even if the writer's clock is ahead of ours.
		return entries
	}
	return sort.Search(entries, func(i int) bool {
		return timeOf(i).Add(delay).After(now)
	})
}

// latestDue returns the last entry that a client with this delay may see, or nil if none is old enough.
func (v *view) latestDue(delay time.Duration, now time.Time) *message {
	due := v.due(delay, now)
	if due == 0 {
		return nil
	}
	return v.log[due-1]
}

// isNewsAfter reports whether a client that had an earlier view has anything to be told.
func (v *view) isNewsAfter(old *view) bool {
	if old == nil {
		return true
	}
	logChanged := v.epoch != old.epoch || len(v.log) != len(old.log)
	healthChanged := v.health.Reason != old.health.Reason
	return logChanged || healthChanged
}
