package fit

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"leadoff/feed/demo"
	"leadoff/policy"
	"leadoff/state"
)

func shipped(tb testing.TB, name string) *policy.Model {
	tb.Helper()
	m, err := policy.Load(name)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// simulated returns games of 2024 and 2025, between made-up players.
func simulated(t *testing.T, n int) []*state.Game {
	t.Helper()
	var sides [2]state.Roster
	for id := range 26 {
		// Each side gets nine runners, two pitchers and two catchers.
		list := [...]*[]state.Player{&sides[id%2].Runners, &sides[id%2].Pitchers, &sides[id%2].Catchers}[max(id/2-7, 0)/2%3]
		*list = append(*list, state.Player{ID: id + 1, Name: fmt.Sprint("Player ", id+1)})
	}
	book := shipped(t, "paper").Book(state.CurrentRules(), state.Runs)
	games := make([]*state.Game, n)
	for i := range games {
		games[i] = demo.Game(book, state.CurrentRules(), sides[0], sides[1], uint64(i), time.Date(2024+i%2, 4, 1+i, 0, 0, 0, 0, time.UTC))
		games[i].ID = fmt.Sprint("g", i)
		games[i].Season = 2024 + i%2
		games[i].RegularSeason = true
	}
	return games
}

func collect(leads map[string]float64, games ...*state.Game) *Data {
	d := NewData(leads)
	for _, game := range games {
		d.AddGame(game)
	}
	return d
}

func TestFewGames(t *testing.T) {
	t.Parallel()
	games := simulated(t, 8)

	t.Run("give a usable model and a warning", func(t *testing.T) {
		for _, n := range []int{1, 8} {
			result, err := Build(collect(nil, games[:n]...), Options{Bootstrap: 3})
			if err != nil {
				t.Fatal(err)
			}
			var summary bytes.Buffer
			advice := result.Model.Book(state.CurrentRules(), state.Runs).Advise(policy.AverageMatchup()).Advice
			if result.WriteSummary(&summary) != nil || !strings.Contains(summary.String(), "Deviation of pitchers") ||
				advice.LeadError == 0 || !strings.Contains(result.Warnings[0], "expect noisy leads") {
				t.Errorf("%d games: %+v, %q\n%s", n, advice, result.Warnings, &summary)
			}
		}
	})
	t.Run("validate", func(t *testing.T) {
		v, err := Validate(collect(nil, games...), 2, func(int) {})
		if err != nil || len(v.Components) != 5 || v.NextSeason.Season != 2025 || len(v.NextSeason.Wins) == 0 || len(v.Components[0].Calibration) != 10 ||
			len(v.NextSeason.Forecasts) != 4 || v.NextSeason.Forecasts[0].Slices[0].Plays != v.NextSeason.Components[0].Rows {
			t.Errorf("got %+v, %v", v, err)
		}
	})
}

func TestThrowsAtZeroAndZero(t *testing.T) {
	t.Parallel()
	before := state.Situation{First: state.Player{ID: 1}, Disengagements: 2}
	play := state.Play{Kind: state.Pickoff, Before: before, After: state.Situation{Second: before.First}}
	if got := moveOf(&play).change; got != (policy.Change{To: policy.Spot{Bases: state.OnSecond}, Throw: true, Cleared: true}) {
		t.Errorf("an errant throw scores no run and ends no plate appearance, but is %+v", got)
	}
	play.Events = []state.Event{{Kind: state.ForcedBalk, From: state.First}}
	if got := moveOf(&play).under(policy.BackSafely).change; got != (policy.Change{To: policy.Spot{Bases: state.OnFirst}, Throw: true}) {
		t.Errorf("a third throw is pooled as a plain one, but is %+v", got)
	}
}

func TestAThinCellIsSmoothedUnlessRaw(t *testing.T) {
	t.Parallel()
	d, record := NewData(nil), &gameRecord{}
	add := func(n, outs int, call state.Call) {
		from := policy.Spot{Bases: state.OnFirst, Outs: outs}
		id := d.intern(move{from: from, outcome: policy.Stole, call: call, change: defaultChange(from, policy.Stole, delivery{call: call})})
		record.moves = append(record.moves, slices.Repeat([]int32{id}, n)...)
	}
	add(2, 0, state.Strike)
	add(98, 1, state.Ball)
	for raw, want := range map[bool]float64{true: 1, false: (2 + 200*0.02) / 202} {
		cells := d.transitions(sample{record}, raw)
		thin := cells[slices.IndexFunc(cells, func(c policy.Cell) bool { return c.Plays == 2 && c.Outcome == policy.Stole })].Transitions
		if strike := thin[len(thin)-1]; strike.To.Strikes != 1 || math.Abs(strike.P-want) > 1e-6 {
			t.Errorf("raw %t: %+v, want a strike with %g", raw, thin, want)
		}
	}
}

func TestAnUndatedLeaderboardGoesToTheSeasonItMatches(t *testing.T) {
	t.Parallel()
	d := NewData(nil)
	for season, runner := range map[int]int32{2023: 1, 2024: 2} {
		d.games = append(d.games, &gameRecord{season: season, rows: []row{{players: [3]int32{runner}}}})
	}
	d.AddLeaderboard(state.Leaderboard{Skill: state.SprintSpeed, Values: map[int]float64{1: 29}})
	if boards, notes := d.datedBoards(2023); len(boards) != 1 || boards[0].Season != 2023 || !strings.Contains(notes[0], "2023") {
		t.Errorf("got %v, %q", boards, notes)
	}
	if boards, _ := d.datedBoards(2022); len(boards) != 0 {
		t.Error("a later season's speed leaked")
	}
}

func TestOutcomesWithARunnerOnThird(t *testing.T) {
	t.Parallel()
	before := state.Situation{First: state.Player{ID: 1}, Third: state.Player{ID: 3}}
	oneOut := state.Situation{Outs: 1}
	stole := []state.Event{{Kind: state.Steal, From: state.First}}
	for name, c := range map[string]struct {
		play state.Play
		want policy.Outcome
	}{
		"a throw to first": {state.Play{Kind: state.Pickoff, Target: state.First}, policy.BackSafely},
		"an out at first":  {state.Play{Kind: state.Pickoff, Target: state.First, After: oneOut}, policy.PickedOff},
		"an out at third":  {state.Play{Kind: state.Pickoff, Target: state.Third, After: oneOut}, policy.Other},
		"a steal":          {state.Play{Kind: state.Pitch, Events: stole}, policy.Stole},
		"a plain pitch":    {state.Play{Kind: state.Pitch}, policy.Stayed},
	} {
		c.play.Before = before
		if got := leadOutcome(&c.play); got != c.want || OutcomeOf(&c.play) != policy.Other {
			t.Errorf("%s is %s, and %s to the paper", name, got, OutcomeOf(&c.play))
		}
	}
}
