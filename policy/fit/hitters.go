package fit

import (
	"math"

	"leadoff/policy/internal/batting"
)

// tallyFadeDays is how long a plate appearance takes to fade to 1/e of itself. It is
// what best foretold how 2024's ended, each from the days before it.
const tallyFadeDays = 500

// newLeague has seen no plate appearance. The less that players differ in an ending, the heavier its prior.
//
// The priors are those that best foretold 2023 and 2024, each from the seasons before it. The shares
// that are carried put those two seasons' runs in the rest of an inning on the right scale.
func newLeague() *batting.League {
	return &batting.League{
		// Walks, strikeouts, outs in play, singles, doubles and home runs.
		Batters:  batting.Shrinkage{Prior: batting.Tally{90, 30, 100, 300, 1000, 170}, Carried: 0.9},
		Pitchers: batting.Shrinkage{Prior: batting.Tally{140, 60, 320, 450, 1250, 770}, Carried: 0.7},
	}
}

// tallyDay adds a day's plate appearances to the batters', the pitchers' and the league's.
// Games that come late count as if they had faded since they were played.
func (l *learner) tallyDay(games sample, daysLate float64) {
	league := l.model.League
	if league == nil {
		return
	}
	weight := math.Exp(-daysLate / tallyFadeDays)
	for _, t := range games.turns {
		if !t.ending.Ends() {
			continue
		}
		ending := t.ending.Ending()
		l.roster.find(t.batter).Batting[ending] += weight
		l.roster.find(t.pitcher).Pitching[ending] += weight
		league.Tally[ending] += weight
	}
}

// fadeTallies lets some days pass for the hitters and the pitchers.
func (l *learner) fadeTallies(days float64) {
	if l.model.League == nil {
		return
	}
	kept := math.Exp(-days / tallyFadeDays)
	l.model.League.Tally.Scale(kept)
	for _, player := range l.roster.players {
		player.Batting.Scale(kept)
		player.Pitching.Scale(kept)
	}
}

func (l *learner) roundTallies() {
	if l.model.League == nil {
		return
	}
	for ending := range batting.Endings {
		round(&l.model.League.Tally[ending])
		for _, player := range l.roster.players {
			round(&player.Batting[ending], &player.Pitching[ending])
		}
	}
}
