package state

import (
	"encoding/json"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"leadoff/internal/testkit/property"
)

func withRunners(bases Bases) Situation {
	s := Situation{Inning: 1, Half: Top, Batter: Player{ID: 9}}
	for b := First; b <= Third; b++ {
		if bases.Has(b) {
			s.Place(b, Player{ID: int(b)})
		}
	}
	return s
}

func TestWhatClearsDisengagements(t *testing.T) {
	steal, out := Move{Player{ID: 1}, First, Second, false}, Move{Player{ID: 3}, Third, Home, true}
	for name, c := range map[string]struct {
		bases Bases
		moves []Move
		want  int
	}{
		"an advance":                  {OnFirst | OnThird, []Move{steal}, 0},
		"an out, with another on":     {OnFirst | OnThird, []Move{out}, 2},
		"an out, as another advances": {OnFirst | OnThird, []Move{out, steal}, 2},
		"an out that empties them":    {OnThird, []Move{out}, 0},
	} {
		s := withRunners(c.bases)
		s.Disengagements = 2
		if s.Apply(c.moves...); s.Disengagements != c.want {
			t.Errorf("%s leaves %d, want %d", name, s.Disengagements, c.want)
		}
	}
}

func TestBasesWalkAndBalkAgreeWithApply(t *testing.T) {
	for bases := range Bases(8) {
		walked, balked := withRunners(bases), withRunners(bases)
		walked.Apply(walked.Walk()...)
		balked.Apply(balked.Advance(1)...)
		if after, runs := bases.Walk(); after != walked.Bases() || runs != walked.Score.Away {
			t.Errorf("a walk with %s: %s and %d runs, want %s and %d", bases, after, runs, walked.Bases(), walked.Score.Away)
		}
		if after, runs := bases.Balk(); after != balked.Bases() || runs != balked.Score.Away {
			t.Errorf("a balk with %s: %s and %d runs, want %s and %d", bases, after, runs, balked.Bases(), balked.Score.Away)
		}
	}
}

func TestAHitAccountsForEveryRunner(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		s, bases := withRunners(Bases(rapid.IntRange(0, 7).Draw(t, "occupied"))), rapid.IntRange(1, 4).Draw(t, "hit")
		moves := append(s.Advance(bases), Move{Runner: s.Batter, To: Base(bases)})
		s.Apply(rapid.Permutation(moves).Draw(t, "order")...)
		if after := len(s.Advance(1)) + s.Score.Away; after != len(moves) {
			t.Fatalf("%d ran, and %d are on base or home", len(moves), after)
		}
	})
}

func TestWhenAGameIsDecided(t *testing.T) {
	for _, c := range []struct {
		s    Situation
		want bool
	}{
		{Situation{Inning: 9, Half: Top, Outs: 3, Score: Score{1, 2}}, true},
		{Situation{Inning: 9, Half: Top, Outs: 2, Score: Score{1, 2}}, false},
		{Situation{Inning: 9, Half: Top, Outs: 3, Score: Score{2, 1}}, false},
		{Situation{Inning: 9, Half: Bottom, Score: Score{1, 2}}, true},
		{Situation{Inning: 11, Half: Bottom, Outs: 3, Score: Score{2, 1}}, true},
		{Situation{Inning: 9, Half: Bottom, Outs: 3, Score: Score{2, 2}}, false},
		{Situation{Inning: 8, Half: Bottom, Outs: 3, Score: Score{1, 2}}, false},
	} {
		if got := CurrentRules().Decided(c.s); got != c.want {
			t.Errorf("%+v: decided is %t", c.s, got)
		}
	}
}

func TestCheckExplainsImpossibleSituations(t *testing.T) {
	for want, s := range map[string]Situation{
		"count 4-0": {Balls: 4}, "count 0-3": {Strikes: 3}, "outs 3": {Outs: 3}, "disengagements 3": {Disengagements: 3},
		"game is over": {Inning: 9, Half: Bottom, Score: Score{Home: 1}},
	} {
		if err := s.Check(CurrentRules()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNullsSurviveJSON(t *testing.T) {
	type message struct {
		Rules  Rules
		Runner Player
		Reason Reason
	}
	for _, sent := range []message{{Rules: MLBRules(2022, true)}, {CurrentRules(), Player{Name: "No id"}, GameOver}} {
		text, err := json.Marshal(sent)
		var got message
		if err != nil || json.Unmarshal(text, &got) != nil || got != sent || sent.Reason == "" && strings.Count(string(text), "null") != 3 {
			t.Errorf("%+v went as %s and came back %+v", sent, text, got)
		}
	}
}
