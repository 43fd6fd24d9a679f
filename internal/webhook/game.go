package webhook

import (
	"context"
	"fmt"
	"slices"
	"time"

	"leadoff/internal/base/times"
	"leadoff/internal/cue"
	"leadoff/push/report"
	"leadoff/state"
	"leadoff/state/store"
)

// game is as much of one game's log as its messages need.
type game struct {
	// last is the last entry that has been read. It is zero before the first.
	last store.Update
	cues cue.List
	// happened has, for each entry with cues, when its play was made.
	happened map[int64]time.Time
	// latestPlay is the time of the latest play, by the source's own clock.
	latestPlay time.Time
	// summary is nil unless the game is final.
	summary *message
}

// catchUp reads what the game's log has gained. After an error the game is as it was, or empty.
func (g *game) catchUp(ctx context.Context, logs store.Store, id string) error {
	head, entries, err := logs.Read(ctx, id, g.last.Seq)
	if err != nil {
		return fmt.Errorf("read game %s: %w", id, err)
	}
	if head.Position == g.last.Position {
		return nil
	}
	isReplaced := head.Epoch != g.last.Epoch || head.Seq < g.last.Seq
	// A summary is made from the whole log.
	if g.last.Seq > 0 && (isReplaced || isFinal(entries)) {
		*g = game{}
		return g.catchUp(ctx, logs, id)
	}

	g.summary = nil
	if isFinal(entries) {
		g.summary = summaryOf(entries)
	}
	for len(entries) > 0 {
		n := writtenTogether(entries)
		g.add(entries[:n])
		entries = entries[n:]
	}
	return nil
}

func isFinal(log []store.Entry) bool {
	return len(log) > 0 && log[len(log)-1].Status == state.Final
}

// summaryOf gives a new id to a summary whose words have changed, as they may with a scoring change.
func summaryOf(log []store.Entry) *message {
	last := &log[len(log)-1].Update
	text := report.New(log).Summary()
	return new(newMessage(summaryMessage, cue.NewID(last.Game, last.Info.Start.Unix(), text), last, text))
}

// writtenTogether returns how many of the first entries came of one response from the source.
func writtenTogether(entries []store.Entry) int {
	if n := slices.IndexFunc(entries, func(e store.Entry) bool { return !e.Time.Equal(entries[0].Time) }); n >= 0 {
		return n
	}
	return len(entries)
}

// add takes in the entries of one response.
func (g *game) add(entries []store.Entry) {
	latestPlay := g.latestPlay
	for i := range entries {
		if play := entries[i].Play; play != nil {
			latestPlay = times.Later(latestPlay, play.Time)
		}
	}
	if g.happened == nil {
		g.happened = map[int64]time.Time{}
	}
	for i := range entries {
		// A copy lets go of the entries around it.
		u := entries[i].Update
		g.cues.Add(&u)
		if len(u.Cues) > 0 {
			g.happened[u.Seq] = u.Time.Add(-g.lateness(&u, latestPlay))
		}
	}
	g.last = entries[len(entries)-1].Update
	g.latestPlay = latestPlay
}

// lateness returns how long after its play a new entry was written. A server that starts in the
// seventh inning logs the first six at once, so an entry's own time does not say.
func (g *game) lateness(u *store.Update, latestPlay time.Time) time.Duration {
	if u.Play == nil || u.Play.Time.IsZero() {
		return 0
	}
	// Both times are the source's, since a recording's clock is not this server's.
	late := latestPlay.Sub(u.Play.Time)
	if isNewPlay := g.last.Seq > 0 && !u.Play.Time.Before(g.latestPlay); isNewPlay {
		// It came after the previous response, however fast a recording is played.
		return min(late, u.Time.Sub(g.last.Time))
	}
	return late
}
