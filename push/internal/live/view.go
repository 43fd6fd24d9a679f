package live

import (
	"context"
	"errors"
	"fmt"
	"sort"
	"time"

	"leadoff/internal/base/times"
	"leadoff/push/internal/freshness"
	"leadoff/state/store"
)

const (
	// maxRecent bounds the entries that a watched game keeps in memory. At a
	// real game's pace that covers MaxDelay. Earlier ones are read from the store.
	maxRecent = 64
	// keepFor leaves the most delayed client a minute to look back over.
	keepFor = freshness.MaxDelay + time.Minute
)

// View is the end of a game's log, and its health, at one moment. It never changes.
type View struct {
	// Revision counts the views of this topic that have had news for its clients.
	Revision int

	games *Games
	game  string
	at    time.Time
	epoch string
	// recent is the end of the log. It is empty only if the log has never been read.
	recent []*message
	// storeMoved is store.Head.Moved.
	storeMoved bool
	// lostUntil is the time of the last entry that was seen and is gone. A log that ends before it is out of date.
	lostUntil time.Time
	// failure is why the store could not be read this time, or nil.
	failure error

	health freshness.History
	// heartbeat is the latest health, framed once for every client without a delay.
	heartbeat Frame
}

// message is an entry, framed once for every client.
type message struct {
	store.Entry
	frame Frame
}

func messagesOf(entries []store.Entry) []*message {
	messages := make([]*message, len(entries))
	for i, entry := range entries {
		messages[i] = &message{Entry: entry, frame: NewFrame(entry.JSON)}
	}
	return messages
}

// Delayed is a game as a screen with a delay should show it.
type Delayed struct {
	// Latest is nil if no entry is old enough.
	Latest *store.Entry
	Health freshness.Health
	// Until is when time alone will change this. It is zero if that will not happen.
	Until time.Time
}

// Delayed returns the game as far as a delay has reached. It fails for a game that is missing or has never been read.
func (v *View) Delayed(delay time.Duration, now time.Time) (Delayed, error) {
	if !v.hasLog() {
		return Delayed{}, v.failure
	}
	latest, err := v.latestDue(delay, now)
	if err != nil {
		return Delayed{}, err
	}

	var shown Delayed
	var seq int64
	if latest != nil {
		shown.Latest = &latest.Entry
		seq = latest.Seq
	}
	var waiting *message
	if seq < v.end() {
		if waiting, err = v.message(seq + 1); err != nil {
			return Delayed{}, err
		}
		shown.Until = waiting.Time.Add(delay)
	}
	health, healthChanges := v.healthFor(waiting, delay, now)
	shown.Health = health
	shown.Until = times.Earliest(shown.Until, healthChanges)
	return shown, nil
}

// Entry returns the entry with a number, or nil if the log has none. It may read the store.
func (v *View) Entry(seq int64) (*store.Entry, error) {
	if !v.hasLog() {
		return nil, v.failure
	}
	if seq < 1 || seq > v.end() {
		return nil, nil
	}
	m, err := v.message(seq)
	if err != nil {
		return nil, err
	}
	return &m.Entry, nil
}

// EntriesAfter returns all the entries numbered above seq. It may read the store.
func (v *View) EntriesAfter(seq int64) ([]*store.Entry, error) {
	var entries []*store.Entry
	for seq < v.end() {
		messages, err := v.after(seq, int(v.end()-seq))
		if err != nil {
			return nil, err
		}
		for _, m := range messages {
			entries = append(entries, &m.Entry)
		}
		seq += int64(len(messages))
	}
	return entries, nil
}

// Latest returns the last entry. It fails for a game that is missing or has never been read.
func (v *View) Latest() (*store.Entry, error) {
	return v.Entry(v.end())
}

func (v *View) hasLog() bool {
	return len(v.recent) > 0
}

// isMissing is false for a log that was seen and then lost. That is an outage.
func (v *View) isMissing() bool {
	return !v.hasLog() && errors.Is(v.failure, store.ErrNotFound)
}

func (v *View) last() *message {
	return v.recent[len(v.recent)-1]
}

// end is the number of the last entry, or 0 without a log.
func (v *View) end() int64 {
	if !v.hasLog() {
		return 0
	}
	return v.last().Seq
}

// hasEpoch takes "" to mean the present epoch.
func (v *View) hasEpoch(epoch string) bool {
	return epoch == "" || epoch == v.epoch
}

// reaches reports whether the log has this position.
func (v *View) reaches(position store.Position) bool {
	return v.hasEpoch(position.Epoch) && position.Seq <= v.end()
}

// stillWanted returns the recent entries that a delayed client may yet need, and always the last.
func stillWanted(recent []*message, now time.Time) []*message {
	kept := recent[max(len(recent)-maxRecent, 0):]
	for len(kept) > 1 && freshness.IsDue(&kept[1].Entry, keepFor, now) {
		kept = kept[1:]
	}
	return kept
}

// isNewsAfter reports whether a client that had an earlier view has anything to be told.
func (v *View) isNewsAfter(old *View) bool {
	if old.health == nil || v.logDiffers(old) || v.isMissing() != old.isMissing() {
		return true
	}
	return v.health.Latest().Reason != old.health.Latest().Reason
}

func (v *View) logDiffers(old *View) bool {
	return v.epoch != old.epoch || v.end() != old.end()
}

// dropsEntriesOf reports whether the view is of a new epoch that lacks an old view's last entry.
func (v *View) dropsEntriesOf(old *View) bool {
	if !old.hasLog() || v.epoch == old.epoch {
		return false
	}
	if v.end() < old.end() {
		return true
	}
	// An entry that is written back keeps its time.
	kept, err := v.message(old.end())
	return err != nil || !kept.Time.Equal(old.last().Time)
}

// after returns the entries after a number below the view's end: at least one, and not
// always all. Those that the view no longer keeps are read from the store, up to limit.
func (v *View) after(seq int64, limit int) ([]*message, error) {
	notKept := v.recent[0].Seq - 1
	if seq >= notKept {
		return v.recent[seq-notKept:], nil
	}
	if v.failure != nil {
		// Each client would otherwise wait out its own timeout before it heard of the failure.
		return nil, v.failure
	}

	ctx, cancel := context.WithTimeout(v.games.hub.ctx, freshness.ReadTimeout)
	defer cancel()
	head, entries, err := store.ReadPage(ctx, v.games.store, v.game, seq, min(limit, int(notKept-seq)))
	if err != nil {
		return nil, fmt.Errorf("read game %s after entry %d: %w", v.game, seq, err)
	}
	if head.Epoch != v.epoch || head.Seq < v.end() {
		// The store has lost the view's log, or begun another. The next view will say so.
		return nil, errLogReplaced
	}
	return messagesOf(entries), nil
}

// message returns the one with a number from 1 to the view's end.
func (v *View) message(seq int64) (*message, error) {
	messages, err := v.after(seq-1, 1)
	if err != nil {
		return nil, err
	}
	return messages[0], nil
}

// latestDue returns the last entry that a client with this delay may see, or nil if none is old enough.
func (v *View) latestDue(delay time.Duration, now time.Time) (*message, error) {
	// The search keeps to the entries in memory if it can. Their times never fall.
	first := int64(1)
	if freshness.IsDue(&v.recent[0].Entry, delay, now) {
		first = v.recent[0].Seq
	}

	var latest *message
	var failure error
	sort.Search(int(v.end()-first+1), func(i int) bool {
		if failure != nil {
			return true
		}
		var candidate *message
		candidate, failure = v.message(first + int64(i))
		if failure != nil || !freshness.IsDue(&candidate.Entry, delay, now) {
			return true
		}
		// Each entry that the search finds due is later than the one before.
		latest = candidate
		return false
	})
	return latest, failure
}

// healthFor returns the health to show with a delay, and when that will next change, or zero.
// waiting is the entry that the delay holds back next, or nil. It tells of an outage from before the topic was opened.
func (v *View) healthFor(waiting *message, delay time.Duration, now time.Time) (freshness.Health, time.Time) {
	shown, changes := v.health.Delayed(delay, now)
	if shown.IsStale() || waiting == nil || waiting.SilentSince.IsZero() {
		return shown, changes
	}
	turnsStale := waiting.SilentSince.Add(v.games.limits.StaleAfter + delay)
	if turnsStale.After(now) {
		return shown, times.Earliest(turnsStale, changes)
	}
	return freshness.SilentSince(waiting.SilentSince), changes
}
