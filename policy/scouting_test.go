package policy

import (
	"testing"

	"leadoff/state"
)

func TestScoutingIsTheAdviceThatEachHitterWouldGet(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	book := m.Book(state.CurrentRules(), state.Runs)
	order := []string{"Elly De La Cruz", "Salvador Perez", "Aaron Judge", "Luis Arraez"}
	s := withLineup(t, m, state.Situation{Outs: 1, Balls: 2, Third: Average(Runner)}, order...)

	hitters := book.Scout(s).Hitters
	if len(hitters) != scoutedHitterCount {
		t.Fatalf("%d hitters", len(hitters))
	}
	for i, hitter := range hitters {
		reached := withLineup(t, m, state.Situation{Outs: 1, First: find(t, m, order[i], Runner)}, order[i+1:]...)
		want := book.Advise(reached)
		if hitter.Advice.Lead != want.Advice.Lead || *hitter.StealCall != *want.StealCall {
			t.Errorf("%s: got %+v, want %+v", order[i], hitter.StealCall, want.StealCall)
		}
	}
	if fast, slow := hitters[0].Advice.UsualLead, hitters[1].Advice.UsualLead; fast <= slow || slow < 7 {
		t.Errorf("the usual leads are %v and %v", fast, slow)
	}
}

func TestScoutingRanksOnlyWhatIsKnownOfAPitcher(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	scout := func(pitcher state.Player) ScoutedPitcher {
		return m.scoutPitcher(state.CurrentRules(), state.Situation{Pitcher: pitcher})
	}
	if fried := scout(find(t, m, "Max Fried", Pitcher)); fried.Throws != state.Left || fried.Move < 85 {
		t.Errorf("the league's best-known move: %+v", fried)
	}
	if unknown := scout(state.Player{Name: "Stranger"}); unknown != (ScoutedPitcher{}) {
		t.Errorf("an unknown pitcher: %+v", unknown)
	}
	quick := scout(state.Player{Name: "Quick", Time: 1.2})
	slow := scout(state.Player{Name: "Slow", Time: 1.7})
	if quick.Move != 0 || quick.Hold < 75 || slow.Hold > 25 {
		t.Errorf("timed pitchers: %+v and %+v", quick, slow)
	}
}

func TestAPitchoutCanPayOnlyAgainstARunnerWhoIsLikelyToGo(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	book := m.Book(state.CurrentRules(), state.Runs)
	needs := func(runner string, balls int) float64 {
		s := AverageMatchup()
		s.First = find(t, m, runner, Runner)
		s.Balls = balls
		s.Strikes = 1
		s.Disengagements = 2
		return *book.Advise(s).Advice.PitchoutNeeds
	}
	frequent := needs("Elly De La Cruz", 0)
	if frequent <= 0.15 || frequent >= 1 || needs("Elly De La Cruz", 2) <= frequent {
		t.Errorf("a frequent stealer: %v at 0-1, and %v at 2-1", frequent, needs("Elly De La Cruz", 2))
	}
	if needs("Salvador Perez", 0) != 1 || needs("Elly De La Cruz", 3) != 1 {
		t.Error("a pitchout is not ruled out against a slow runner, or with three balls")
	}
}
