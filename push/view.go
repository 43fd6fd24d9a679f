package push

import (
	"time"

	"github.com/gorilla/websocket"

	"leadoff/push/internal/graphic"
	"leadoff/state/store"
)

const (
	// mostRecent bounds the entries that a watched game keeps in memory. Clients read earlier ones from the store.
	mostRecent = 64
	// recentFor is how long an entry is kept once the most delayed client could have been sent the next.
	// A graphic looks back that far.
	recentFor = graphic.NewsFor
)

// view is a topic at one moment. It never changes, so clients read it without locks.
type view struct {
	at    time.Time
	epoch string
	// recent is the end of the log. It is empty only if the store has never been read.
	recent []*message
	// storeMoved is store.Head.Moved.
	storeMoved bool
	// lostUntil is the time of the last entry that was seen and is gone. A log that ends before it is out of date.
	lostUntil time.Time
	// failure is why the store could not be read this time, or nil.
	failure error

	health healthLog
	// heartbeat is the latest health, framed once for every client without a delay.
	heartbeat frame
}

// message is an entry, framed once for every client.
type message struct {
	store.Entry
	frame frame
}

type frame = *websocket.PreparedMessage

func framed(text []byte) frame {
	prepared, err := websocket.NewPreparedMessage(websocket.TextMessage, text)
	if err != nil {
		// Only a wrong message type can fail.
		panic(err)
	}
	return prepared
}

func messagesOf(entries []store.Entry) []*message {
	messages := make([]*message, len(entries))
	for i, entry := range entries {
		messages[i] = &message{Entry: entry, frame: framed(entry.JSON)}
	}
	return messages
}

// isDue reports whether a delay has let an entry go by now.
func isDue(entry *store.Entry, delay time.Duration, now time.Time) bool {
	// Without a delay nothing is held back, even if the writer's clock is ahead of ours.
	return delay == 0 || !entry.Time.Add(delay).After(now)
}

func (v *view) hasLog() bool {
	return len(v.recent) > 0
}

func (v *view) last() *message {
	return v.recent[len(v.recent)-1]
}

// end is the number of the last entry, or 0 without a log.
func (v *view) end() int64 {
	if !v.hasLog() {
		return 0
	}
	return v.last().Seq
}

// hasEpoch takes "" to mean the present epoch.
func (v *view) hasEpoch(epoch string) bool {
	return epoch == "" || epoch == v.epoch
}

// stillWanted returns the recent entries that a client with this delay may yet need, and always the last.
func (v *view) stillWanted(delay time.Duration, now time.Time) []*message {
	kept := v.recent[max(len(v.recent)-mostRecent, 0):]
	for len(kept) > 1 && isDue(&kept[1].Entry, delay+recentFor, now) {
		kept = kept[1:]
	}
	return kept
}

// isNewsAfter reports whether a client that had an earlier view has anything to be told.
func (v *view) isNewsAfter(old *view) bool {
	return v.logDiffers(old) || old.health == nil || v.health.latest().reason != old.health.latest().reason
}

func (v *view) logDiffers(old *view) bool {
	return v.epoch != old.epoch || v.end() != old.end()
}
