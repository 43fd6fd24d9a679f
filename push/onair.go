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
	// Moment has no Update if none is that old.
	graphic.Moment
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

	v := t.view.Load()
	if !v.hasLog() {
		return onAir{}, v.failure
	}
	now := time.Now()
	latest, err := t.latestDue(v, delay, now)
	var waiting *message
	if err == nil && latest != nil && latest.Seq < v.end() {
		waiting, err = t.entry(v, latest.Seq+1)
	}
	if err != nil {
		return onAir{}, err
	}

	shown := onAir{latest: latest}
	shown.health, _ = t.healthFor(v, waiting, delay, now)
	if latest != nil {
		shown.Moment = graphic.Moment{
			Update:     &latest.Update,
			Age:        now.Sub(latest.Time) - delay,
			CallBefore: t.callBefore(v, latest),
			Corrected:  t.correctedSince(v, latest, now.Add(-delay-graphic.NewsFor)),
		}
	}
	return shown, nil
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
