package batting

import (
	"math"
	"testing"

	"leadoff/state"
)

func TestResultOf(t *testing.T) {
	t.Parallel()
	batter, runner := state.Player{ID: 1}, state.Player{ID: 2}
	for name, c := range map[string]struct {
		call  state.Call
		ends  bool
		after state.Situation
		want  Result
	}{
		"a throw":                   {"", false, state.Situation{}, None},
		"a ball":                    {state.Ball, false, state.Situation{}, Ball},
		"ball four":                 {state.Ball, true, state.Situation{First: batter}, Walk},
		"a dropped third strike":    {state.Strike, true, state.Situation{First: batter}, Strikeout},
		"a foul bunt":               {state.Foul, true, state.Situation{Outs: 1}, Strikeout},
		"a force":                   {state.InPlay, true, state.Situation{First: batter, Outs: 1}, Out},
		"a single":                  {state.InPlay, true, state.Situation{First: batter, Third: runner}, Single},
		"a double and an out":       {state.InPlay, true, state.Situation{Second: batter, Outs: 1}, Double},
		"a triple":                  {state.InPlay, true, state.Situation{Third: batter}, Double},
		"nobody left, and none out": {state.InPlay, true, state.Situation{}, HomeRun},
	} {
		play := state.Play{Call: c.call, EndsPlateAppearance: c.ends, Before: state.Situation{Batter: batter, First: runner}, After: c.after}
		if got := ResultOf(&play); got != c.want {
			t.Errorf("%s is %s, want %s", name, got, c.want)
		}
	}
}

func TestRatesAreDrawnTowardTheLeagues(t *testing.T) {
	t.Parallel()
	hundreds := Tally{100, 100, 100, 100, 100, 100}
	league := League{Tally: hundreds, Batters: Shrinkage{Prior: hundreds, Carried: 0.5}}
	// A hundred walks are six times the league's rate. The prior makes that 3.5, and half of the excess lasts.
	walker := league.OfBatter(&Tally{100})
	if math.Abs(walker.Of(Walk)-2.25) > 1e-9 || math.Abs(walker.Of(HomeRun)-0.75) > 1e-9 || league.OfBatter(&Tally{}) != Neutral {
		t.Errorf("got %v", walker)
	}
}

func TestProgressRisesAsRunnersMoveOn(t *testing.T) {
	t.Parallel()
	for bases := state.Bases(1); bases < 8; bases++ {
		if balked, _ := bases.Balk(); Progress(balked, 0, 0, 0) <= Progress(bases, 0, 0, 0) {
			t.Errorf("a balk with %s goes backward", bases)
		}
	}
}
