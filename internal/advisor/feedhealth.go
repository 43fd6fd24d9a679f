package advisor

import (
	"time"

	"leadoff/internal/base/stamp"
	"leadoff/state"
)

// pulse is the signs of life of one node's feed.
type pulse struct {
	// patience is how long a silence is borne. Zero means for ever.
	patience time.Duration
	// answered is when the last good answer came, or the feed was started. The next should take about pace.
	answered time.Time
	pace     time.Duration

	// game is the latest, and changed is when its stamp first came.
	game    *state.Game
	changed time.Time
}

func newPulse(patience time.Duration) pulse {
	return pulse{patience: patience, answered: time.Now()}
}

// note takes in a good answer.
func (p *pulse) note(answer state.Answer) {
	p.answered = answer.Arrived
	p.pace = answer.Pace
	if answer.Game == nil {
		return
	}
	if p.game == nil || !p.game.AsOf.Equal(answer.Game.AsOf) {
		p.changed = answer.Arrived
	}
	p.game = answer.Game
}

// isFailing reports whether the feed has gone silent, or is stuck on one document of a game in play.
func (p *pulse) isFailing() bool {
	if p.patience == 0 {
		return false
	}
	silent := time.Since(p.answered) > max(p.patience, 2*p.pace)
	inPlay := p.game != nil && p.game.Status == state.Live
	return silent || inPlay && time.Since(p.changed) > stamp.LongestQuiet
}
