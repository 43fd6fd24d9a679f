package fit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"leadoff/policy"
	"leadoff/state"
)

// skills holds sprint speeds for runners and arm strengths for catchers, by
// role, player and season.
type skills [policy.Roles]map[int32]map[int]float64

func roleOf(skill state.Skill) policy.Role {
	if skill == state.ArmStrength {
		return policy.Catcher
	}
	return policy.Runner
}

// skills gathers the leaderboards up to a season. It also says in words what
// it had to work out or do without.
func (d *Data) skills(through int) (skills, []string) {
	all := skills{policy.Runner: {}, policy.Catcher: {}}
	var notes []string
	// Where two boards meet, the later here wins: a stated season, then the better match.
	type dated struct {
		state.Leaderboard
		match float64
	}
	var boards []dated
	for _, board := range d.boards {
		match := 2.0
		if board.Season == 0 {
			board.Season, match = d.likeliestSeason(board)
			notes = append(notes, fmt.Sprintf("%s states no season; its players best match %d. Put the year in its name to say otherwise.", board.File, board.Season))
		}
		boards = append(boards, dated{board, match})
	}
	slices.SortStableFunc(boards, func(a, b dated) int { return cmp.Compare(a.match, b.match) })
	for _, board := range boards {
		if board.Season > through {
			continue
		}
		players := all[roleOf(board.Skill)]
		for id, value := range board.Values {
			if players[int32(id)] == nil {
				players[int32(id)] = map[int]float64{}
			}
			players[int32(id)][board.Season] = value
		}
	}
	return all, notes
}

// likeliestSeason is the one whose players overlap the board's the most.
func (d *Data) likeliestSeason(board state.Leaderboard) (season int, overlap float64) {
	played := tally[int, int]{}
	for r := range d.all().rows {
		played.add(int(r.season), int(r.players[roleOf(board.Skill)]), 1)
	}
	for _, candidate := range slices.Sorted(maps.Keys(played)) {
		both := 0
		for id := range board.Values {
			both += min(played[candidate][id], 1)
		}
		if share := float64(both) / float64(len(board.Values)+len(played[candidate])-both); share >= overlap {
			season, overlap = candidate, share
		}
	}
	return season, overlap
}

// of returns a player's measure in the nearest season that has one, or 0.
func (s skills) of(role policy.Role, id int32, season int) float64 {
	seasons := s[role][id]
	if value, ok := seasons[season]; ok || len(seasons) == 0 {
		return value
	}
	distance := func(other int) int { return max(2*(season-other), 2*(other-season)+1) } // the earlier of two as near
	return seasons[slices.MinFunc(slices.Collect(maps.Keys(seasons)), func(a, b int) int { return distance(a) - distance(b) })]
}

// centred is zero for a player who was never measured.
func (s skills) centred(role policy.Role, r *row, centre float64) float64 {
	return cmp.Or(s.of(role, r.players[role], int(r.season)), centre) - centre
}
