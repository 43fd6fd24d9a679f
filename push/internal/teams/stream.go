package teams

import (
	"time"

	"leadoff/push/internal/live"
	"leadoff/state/store"
)

// stream sends a team's choice of game whenever it changes, and in between that game's updates and heartbeats.
type stream struct {
	team  *live.Topic[View]
	delay time.Duration
	// after is where the client asked to resume, until it has a game.
	after *store.Position

	announced live.Frame
	// cursor is in log. Both are nil while the team has no game.
	log    *live.Game
	cursor *live.Cursor
	// idle sends the heartbeats while it has none.
	idle live.Repeater
}

// NewStream returns the stream of a team's topic. after is as for live.NewCursor, and applies to the present game.
func NewStream(team *live.Topic[View], delay time.Duration, after *store.Position) live.Stream {
	return &stream{team: team, delay: delay, after: after}
}

func (s *stream) Send(c *live.Client, now time.Time) (time.Time, error) {
	view := s.team.Value()
	if view.Log != s.log {
		if err := s.switchTo(c, view.Log, now); err != nil {
			return time.Time{}, err
		}
	}
	if view.announcement != s.announced {
		s.announced = view.announcement
		if err := c.Write(view.announcement); err != nil {
			return time.Time{}, err
		}
	}
	if s.cursor == nil {
		return s.idle.Send(c, view.heartbeat, now)
	}
	return s.cursor.Send(c, now)
}

// switchTo sends what is left of the old game before it moves to the new one, which may be nil.
func (s *stream) switchTo(c *live.Client, log *live.Game, now time.Time) error {
	if s.cursor != nil {
		if _, err := s.cursor.Send(c, now); err != nil {
			return err
		}
	}
	s.log = log
	s.cursor = nil
	if log != nil {
		s.cursor = live.NewCursor(log, s.delay, s.after)
		s.after = nil
	}
	return nil
}
