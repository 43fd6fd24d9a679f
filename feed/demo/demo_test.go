package demo

import (
	"testing"
	"time"

	"leadoff/policy"
	"leadoff/state"
)

func TestEveryGameOpensWithARunnerAndKeepsToTheRules(t *testing.T) {
	model, err := policy.Load("paper")
	if err != nil {
		t.Fatal(err)
	}
	var sides [2]state.Roster
	for id := range 18 {
		sides[id%2].Runners = append(sides[id%2].Runners, state.Player{ID: id + 1})
		sides[id%2].Pitchers, sides[id%2].Catchers = []state.Player{{ID: 30 + id%2}}, []state.Player{{ID: 40 + id%2}}
	}
	for seed := range uint64(9) {
		rules := state.Rules{Limit: []state.Limit{state.TwoFree, state.OneFree, state.NoLimit}[seed%3], Innings: 9, PlacedRunner: true}
		game := Game(model.Book(rules, state.Runs), rules, sides[0], sides[1], seed, time.Now())
		if second := game.Plays[2]; second.After.Bases() != state.OnFirst || second.Time.Sub(game.Start) > 8*time.Second {
			t.Errorf("seed %d: nobody is on first in time", seed)
		}
		for i, play := range game.Plays[1:] {
			if err := play.Before.Check(rules); err != nil || game.Plays[i].Compare(play.Key) >= 0 || play.Text == "" {
				t.Fatalf("seed %d: play %+v: %v", seed, play, err)
			}
		}
		if score := game.Score(); score.Away == score.Home || game.Source != state.Simulated {
			t.Errorf("seed %d: a %s game ends %v", seed, game.Source, score)
		}
	}
}
