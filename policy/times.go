package policy

import (
	"fmt"
	"math"
	"strings"

	"leadoff/internal/base/stopwatch"
	"leadoff/internal/base/words"
	"leadoff/state"
)

// A steal is a race, and its margin is the battery's two times less the runner's. Only the
// margin counts, so a slow runner against a battery that is as slow is the league's average.
const (
	// marginSlope is what a second of margin adds to the log-odds of being safe. It is the measured
	// slope of a foot of lead at 25 feet a second, and lies between the two other estimates.
	marginSlope = 3.3
	// marginSlopeError reaches about to those others, 1.7 and 5.5.
	marginSlopeError = 1.9
	// timingError is that of a median of a few readings by hand, in seconds.
	timingError = 0.05
	// widestMargin spans the major leagues' runners. Beyond it, nothing is known of how often one goes or is thrown at.
	widestMargin = 0.4
	// decisiveMargin is the most that a margin counts for. However wide it is, runners trip and throws go astray.
	decisiveMargin = 0.8
)

// measures is what is timed in each role.
var measures = [Roles]stopwatch.Measure{Runner: stopwatch.Steal, Pitcher: stopwatch.Delivery, Catcher: stopwatch.Pop}

// shareOfMargin is what a player's time adds to the margin, against a major leaguer's.
func shareOfMargin(role Role, seconds float64) float64 {
	slower := seconds - measures[role].MajorLeague
	if role == Runner {
		return -slower
	}
	return slower
}

// timed returns an estimate in which a time takes the place of all that it would otherwise count twice.
// What a stopwatch cannot see stays as it was, such as a pitcher's move.
func (e *estimate) timed(role Role, seconds float64) *estimate {
	t := *e
	t.evidence = state.Timed
	t.margin = shareOfMargin(role, seconds)
	t.bySpeed = [Components]float64{}

	replace := func(c Component, effect float64) {
		t.effect[c] = effect
		t.usualEffect[c] = effect
	}
	for c := StolenBase; c < Components; c++ {
		replace(c, marginSlope*t.margin)
		t.spread[c] = math.Hypot(e.spread[c], marginSlope*timingError)
	}
	replace(RunnerGoing, 0)
	if role == Runner {
		replace(PickoffAttempt, 0)
		t.bySpeed[StolenBase] = t.effect[StolenBase]
	}
	return &t
}

// margin is in seconds, against that of average major leaguers. It is 0 where nobody is timed.
func (m *matchup) margin() float64 {
	sum := 0.0
	for _, player := range m.players {
		sum += player.margin
	}
	return sum
}

func (m *matchup) isTimed() bool {
	for _, player := range m.players {
		if player.evidence == state.Timed {
			return true
		}
	}
	return false
}

// effectOfMargin is what the whole margin adds to the players' own effects.
func (m *Model) effectOfMargin(c Component, margin float64) float64 {
	switch {
	case c >= StolenBase:
		return marginSlope * (levelledOff(margin) - margin)
	case c == RunnerGoing, c == PickoffAttempt:
		// A runner with time to spare goes, and draws throws, as one would who was that much faster.
		speedPerSecond := CentreSpeed / stopwatch.Steal.MajorLeague
		return m.Components[c].Speed * speedPerSecond * clamp(margin, -widestMargin, widestMargin)
	default:
		return 0
	}
}

// levelledOff leaves a narrow margin as it is, and brings a wide one within decisiveMargin.
func levelledOff(margin float64) float64 {
	return decisiveMargin * math.Tanh(margin/decisiveMargin)
}

// timesNote names those whom nobody has timed or measured, since among amateurs a major leaguer is no neutral guess.
func (m *matchup) timesNote() string {
	note := words.FromTimes
	var assumed []string
	for role := range Roles {
		if evidence := m.players[role].evidence; evidence == state.LeagueOnly || evidence == state.Reference {
			assumed = append(assumed, role.String())
		}
	}
	if len(assumed) > 0 {
		note += fmt.Sprintf(" Not timed, and so taken for a major leaguer: the %s.", strings.Join(assumed, " and the "))
	}
	return note
}
