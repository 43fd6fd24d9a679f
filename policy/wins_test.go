package policy

import (
	"math"
	"testing"

	"leadoff/state"
)

func TestPlayingToWinMovesTheBreakEvenAndTheLead(t *testing.T) {
	t.Parallel()
	book := load(t, "default").Book(state.CurrentRules(), Auto)
	early := book.Advise(lateInGame(1, state.Top, 0)).Advice
	tied := book.Advise(lateInGame(9, state.Bottom, 0)).Advice
	behind := book.Advise(lateInGame(9, state.Bottom, -3)).Advice
	t.Logf("break-even %.2f, %.2f, %.2f; lead %.1f, %.1f, %.1f", early.Steal.BreakEven, tied.Steal.BreakEven, behind.Steal.BreakEven, early.Lead, tied.Lead, behind.Lead)
	if tied.Steal.BreakEven >= early.Steal.BreakEven || tied.Lead <= early.Lead {
		t.Error("want a lower break-even and a longer lead in a tied ninth")
	}
	// Pitchers rarely throw over when three runs ahead, so the pickoff risk falls but the lead need
	// not.
	if behind.Steal.BreakEven <= early.Steal.BreakEven || behind.EquilibriumLead >= early.EquilibriumLead || behind.PickoffChance >= early.PickoffChance/2 {
		t.Error("want a higher break-even and less risk when three runs down")
	}
}

func TestWhichObjectiveApplies(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		model       string
		asked, want state.Objective
		s           state.Situation
	}{
		"sixth":            {"default", Auto, state.Runs, lateInGame(6, state.Bottom, 0)},
		"seventh":          {"default", Auto, state.Wins, lateInGame(7, state.Top, 0)},
		"extra innings":    {"default", Auto, state.Wins, lateInGame(15, state.Bottom, -1)},
		"a rout":           {"default", Auto, state.Runs, lateInGame(8, state.Top, 8)},
		"beyond the table": {"default", state.Wins, state.Runs, lateInGame(8, state.Top, -40)},
		"wins, early":      {"default", state.Wins, state.Wins, lateInGame(1, state.Top, 0)},
		"runs, late":       {"default", state.Runs, state.Runs, lateInGame(9, state.Top, 0)},
		"no inning":        {"default", state.Wins, state.Runs, AverageMatchup()},
		"the paper":        {"paper", state.Wins, state.Runs, lateInGame(9, state.Top, 0)},
	} {
		if got := load(t, c.model).Book(state.CurrentRules(), c.asked).Advise(c.s).Advice.Objective; got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}

func TestWinChances(t *testing.T) {
	t.Parallel()
	m, rules := load(t, "default"), state.CurrentRules()
	if visitors := m.WinChance(rules, state.Situation{Inning: 1, Half: state.Top}); visitors < 0.45 || visitors > 0.49 {
		t.Errorf("the visitors start at %.3f", visitors)
	}
	oneUp := lateInGame(10, state.Top, 1)
	if placed, plain := m.WinChance(rules, oneUp), m.WinChance(state.MLBRules(2025, true), oneUp); placed > plain-0.1 {
		t.Errorf("a run's lead is worth %.2f with the placed runner, and %.2f without", placed, plain)
	}
	play := state.Play{Before: lateInGame(9, state.Bottom, 0), Events: []state.Event{{Kind: state.Steal, Runner: Average(Runner), From: state.First}}}
	safe, _ := m.WinAdded(rules, &play)
	play.Events[0].Kind = state.CaughtStealing
	out, _ := m.WinAdded(rules, &play)
	a := m.Book(rules, Auto).live().lookUp(play.Before, play.Before.First, state.OnFirst)
	if want := stakesWithoutPitch(SpotOf(play.Before), a.valuer(Exploit)); math.Abs(safe-want.gain) > 1e-4 || math.Abs(out+want.loss) > 1e-4 {
		t.Errorf("a steal adds %.4f or %.4f, and its stakes were %+v", safe, out, want)
	}

	ninth := lateInGame(9, state.Bottom, -1)
	league := m.WinChance(rules, ninth)
	ninth.Batter = find(t, m, "Aaron Judge", Runner)
	judge := m.WinChance(rules, ninth)
	ninth.Pitcher = find(t, m, "Mason Miller", Pitcher)
	if closer := m.WinChance(rules, ninth); judge < league+0.03 || closer > judge-0.02 {
		t.Errorf("a run down, the league wins %.3f, Judge %.3f, and Judge against a great closer %.3f", league, judge, closer)
	}
}
