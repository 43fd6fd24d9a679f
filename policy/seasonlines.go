package policy

import (
	"fmt"

	"leadoff/state"
)

// SeasonLine is what really happened in one season, to a player in one role. It is for people to
// read beside the estimates, and no advice depends on it.
type SeasonLine struct {
	Player int  `json:"player"`
	Role   Role `json:"role"`
	Season int  `json:"season"`
	// Games counts those in which he batted or ran, pitched or caught. Starts is a pitcher's.
	Games  int `json:"games"`
	Starts int `json:"starts,omitempty"`
	// Outcomes are at every base, and as in a box score: a runner who is picked off while going is
	// also caught stealing. A pickoff goes to the pitcher or the catcher, whichever threw.
	state.Outcomes

	// The rest count only plays with a runner alone on first, and a lead to choose.

	// Plays and Throws are a pitcher's, by the number of disengagements before them.
	Plays  [3]ByCount `json:"plays,omitzero"`
	Throws [3]ByCount `json:"throws,omitzero"`
	// Attempts are a runner's tries at second.
	Attempts ByCount `json:"attempts,omitzero"`
}

// ByCount is a number of plays for each count, indexed by balls and then strikes.
type ByCount [4][3]int

// maxInASeason is far more of anything than a season has.
const maxInASeason = 1_000_000

func (l *SeasonLine) check() error {
	counts := []int{l.Games, l.Starts, l.Stolen, l.Caught, l.PickedOff}
	for _, table := range []ByCount{l.Plays[0], l.Plays[1], l.Plays[2], l.Throws[0], l.Throws[1], l.Throws[2], l.Attempts} {
		for _, row := range table {
			counts = append(counts, row[:]...)
		}
	}
	isValid := l.Role >= Runner && l.Role < Roles
	for _, count := range counts {
		isValid = isValid && count >= 0 && count <= maxInASeason
	}
	if !isValid {
		return fmt.Errorf("the %d season of player %d is out of range", l.Season, l.Player)
	}
	return nil
}
