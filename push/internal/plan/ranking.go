package plan

import (
	"cmp"
	"slices"

	"leadoff/policy"
	"leadoff/state"
)

// Ranking is all of a model's players in one role, the best first.
type Ranking struct {
	Role    policy.Role
	Players []Ranked
	Average Rating
	// Seasons are those that the model has records of, the latest first.
	Seasons []int
}

// Ranked is a player with his place, from 1.
type Ranked struct {
	Rank int
	Rating
}

// Rank ranks runners by their chance of being safe against an average battery, and pitchers and
// catchers by how low they keep an average runner's. It is under today's major-league rules.
func Rank(model *policy.Model, role policy.Role) Ranking {
	game := &state.Game{Info: state.Info{Rules: state.CurrentRules()}}
	m := NewMatchups(model, game, state.Top, nil)
	d := newDirectory(model)
	ranking := Ranking{Role: role, Average: m.rateAverage(), Seasons: d.seasons}
	for i := range model.Players {
		known := &model.Players[i]
		player := d.player(state.Player{ID: known.ID, Name: known.Name}, role)
		if known.Records[role] != nil || len(player.Record) > 0 {
			ranking.Players = append(ranking.Players, Ranked{Rating: m.rate(player)})
		}
	}

	slices.SortStableFunc(ranking.Players, func(a, b Ranked) int {
		better := cmp.Compare(a.Call.Success, b.Call.Success)
		if role == policy.Runner {
			better = -better
		}
		return cmp.Or(better, descending(a.Plays, b.Plays))
	})
	for i := range ranking.Players {
		ranking.Players[i].Rank = i + 1
	}
	return ranking
}
