package scorer

import (
	"fmt"
	"slices"
	"strings"

	"leadoff/state"
)

const (
	// minOrderLength fills the bases and the batter's box. A shorter order is a roster that is not yet complete.
	minOrderLength = 4
	// unnamedBatterID begins the id of a batter who stands in for the hitters that such an order lacks.
	unnamedBatterID = "batter-"
)

// separateBatterFromRunners keeps one player out of two places. A courtesy runner can come up while he is
// still on base, and so can anyone in a short order. It returns a sentence on what it did, or "".
func (b *gameBuilder) separateBatterFromRunners(s *state.Situation) string {
	base := s.BaseOf(s.Batter)
	if base == state.Plate {
		return ""
	}
	batting := b.currentTeams().batting(s.Half)
	if len(batting.order) < minOrderLength {
		// The advice is for the runner, so he is the one to keep.
		s.Batter = unnamed(*s, batting.name+" batter", unnamedBatterID, "1", "2", "3", "4")
		s.Bats = ""
		return ""
	}
	s.Place(base, b.unnamedRunner(*s, base))
	return fmt.Sprintf("%s is up, so another runner takes his place on %s.", s.Batter.Name, base)
}

// unnamedRunner returns a placeholder to put on a base.
func (b *gameBuilder) unnamedRunner(s state.Situation, base state.Base) state.Player {
	suffixes := slices.Concat([]string{base.String()}, runnerRoles)
	return unnamed(s, b.teams.batting(s.Half).name+" runner", "runner-", suffixes...)
}

// unnamed returns a placeholder whose id has the first suffix that no runner's has.
func unnamed(s state.Situation, name, prefix string, suffixes ...string) state.Player {
	player := state.Player{Name: name}
	for _, suffix := range suffixes {
		player.LocalID = prefix + suffix
		if s.BaseOf(player) == state.Plate {
			break
		}
	}
	return player
}

func isUnnamedBatter(player state.Player) bool {
	return strings.HasPrefix(player.LocalID, unnamedBatterID)
}
