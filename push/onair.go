package push

import (
	"iter"
	"time"

	"leadoff/push/internal/attempts"
	"leadoff/push/internal/graphic"
	"leadoff/state"
)

// mostLookedBack bounds the search for what came before an entry. A play is told in a few at most.
const mostLookedBack = 16

// onAir is a game as far as a delay has reached.
type onAir struct {
	// latest is nil if no entry is that old.
	latest *message
	health health
}

// readOnAir fails for a game that is missing or unreadable.
func (s *Server) readOnAir(game string, delay time.Duration) (onAir, error) {
	t, err := s.hub.open(game)
	if err != nil {
		return onAir{}, err
	}
	defer s.hub.close(t)
	t.cover(delay)
	return t.onAir(t.view.Load(), delay, time.Now())
}

// readMoment is readOnAir for a graphic. It also looks back through the log, which may take reads of the store.
func (s *Server) readMoment(game string, delay time.Duration) (onAir, graphic.Moment, error) {
	t, err := s.hub.open(game)
	if err != nil {
		return onAir{}, graphic.Moment{}, err
	}
	defer s.hub.close(t)
	t.cover(delay)

	v := t.view.Load()
	now := time.Now()
	shown, err := t.onAir(v, delay, now)
	if err != nil || shown.latest == nil {
		return shown, graphic.Moment{}, err
	}
	reached := now.Add(-delay)
	moment := graphic.Moment{
		Update:     &shown.latest.Update,
		Age:        reached.Sub(shown.latest.Time),
		CallBefore: t.callBefore(v, shown.latest),
		Corrected:  t.correctedSince(v, shown.latest, reached.Add(-graphic.NewsFor)),
	}
	return shown, moment, nil
}

func (t *topic) onAir(v *view, delay time.Duration, now time.Time) (onAir, error) {
	if !v.hasLog() {
		return onAir{}, v.failure
	}
	latest, err := t.latestDue(v, delay, now)
	var waiting *message
	if err == nil && latest != nil && latest.Seq < v.end() {
		waiting, err = t.entry(v, latest.Seq+1)
	}
	if err != nil {
		return onAir{}, err
	}
	shown, _ := t.healthFor(v, waiting, delay, now)
	return onAir{latest: latest, health: shown}, nil
}

// backFrom yields an entry and a few before it, latest first, for as long as they can be read.
func (t *topic) backFrom(v *view, m *message) iter.Seq[*message] {
	return func(yield func(*message) bool) {
		for range mostLookedBack {
			if !yield(m) || m.Seq == 1 {
				return
			}
			var err error
			if m, err = t.entry(v, m.Seq-1); err != nil {
				return
			}
		}
	}
}

// callBefore returns the call that stood before an entry's attempt, or nil.
func (t *topic) callBefore(v *view, latest *message) *state.StealCall {
	if latest.Play == nil || len(attempts.Of(latest.Play)) == 0 {
		return nil
	}
	// The feed may have told of the pitch before the steal, and that entry's call is for the next pitch.
	for m := range t.backFrom(v, latest) {
		if m.Play != nil && m.Play.Compare(latest.Play.Key) < 0 {
			return m.StealCall
		}
	}
	return nil
}

func (t *topic) correctedSince(v *view, latest *message, since time.Time) bool {
	for m := range t.backFrom(v, latest) {
		if m.Time.Before(since) {
			return false
		}
		if len(m.Retracts) > 0 {
			return true
		}
	}
	return false
}
