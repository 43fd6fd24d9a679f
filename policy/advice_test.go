package policy

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

func TestAdviceHangsTogetherInEverySpot(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	book := m.Book(state.CurrentRules(), Auto)
	for _, s := range []state.Situation{AverageMatchup(), lateInGame(8, state.Top, -1)} {
		runner := find(t, m, "Corbin Carroll", Runner)
		for spot := range Spots(state.TwoFree) {
			s.Outs, s.Balls, s.Strikes, s.Disengagements = spot.Outs, spot.Balls, spot.Strikes, spot.Disengagements
			for base := state.First; base <= state.Third; base++ {
				s.Place(base, map[bool]state.Player{true: runner}[spot.Bases.Has(base)])
			}
			counsel := book.Advise(s)
			hasLead := spot.Bases&^state.OnThird == state.OnFirst && !spot.runnersGo()
			if _, err := json.Marshal(counsel); err != nil || (counsel.Advice != nil) != hasLead || (counsel.NoAdvice == "") != hasLead {
				t.Fatalf("%s: %+v, %v", spot, counsel, err)
			}
			if _, callable := StealComponent(spot); callable != (counsel.StealCall != nil) {
				t.Errorf("%s: steal call %+v", spot, counsel.StealCall)
			}
			if a := counsel.Advice; a != nil {
				curve := book.Curves(s)[spot.Disengagements]
				if a.Lead != a.Ladder[spot.Disengagements] || !slices.IsSorted(a.Ladder) || a.Range[0] > a.Lead || a.Range[1] < a.Lead ||
					a.PickoffChance >= a.ThrowChance || math.Abs(*a.ThrowBeyond-a.EquilibriumLead) > 0.11 || a.Steal != counsel.StealCall.StealOdds ||
					curve.Cost[int(math.Round(10*a.Lead))] != 0 || !reflect.DeepEqual(curve.Advice, a) {
					t.Errorf("%s: %+v", spot, a)
				}
			}
		}
	}
}

func TestRangeHoldsTheLeadsWithinATenThousandthOfARun(t *testing.T) {
	t.Parallel()
	curve := load(t, "paper").Book(state.CurrentRules(), Auto).Curves(AverageMatchup())[0]
	for step, cost := range curve.Cost {
		if inside := feet(step) >= curve.Advice.Range[0] && feet(step) <= curve.Advice.Range[1]; inside != (cost <= 0.0001) {
			t.Errorf("%.1f ft costs %g, and the range is %v", feet(step), cost, curve.Advice.Range)
		}
	}
}

func TestPlayingToWinMovesTheBreakEvenAndTheLead(t *testing.T) {
	t.Parallel()
	book := load(t, "default").Book(state.CurrentRules(), Auto)
	early := book.Advise(lateInGame(1, state.Top, 0)).Advice
	tied, behind := book.Advise(lateInGame(9, state.Bottom, 0)).Advice, book.Advise(lateInGame(9, state.Bottom, -3)).Advice
	t.Logf("break-even %.2f, %.2f, %.2f; lead %.1f, %.1f, %.1f", early.Steal.BreakEven, tied.Steal.BreakEven, behind.Steal.BreakEven, early.Lead, tied.Lead, behind.Lead)
	if tied.Steal.BreakEven >= early.Steal.BreakEven || tied.Lead <= early.Lead {
		t.Error("want a tie to embolden the runner")
	}
	// Pitchers hardly throw over with a lead of three, so it is the risk that he cuts, and not the lead itself.
	if behind.Steal.BreakEven <= early.Steal.BreakEven || behind.EquilibriumLead >= early.EquilibriumLead || behind.PickoffChance >= early.PickoffChance/2 {
		t.Error("want three runs down to restrain him")
	}
}

func TestWhichObjectiveApplies(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		model       string
		asked, want state.Objective
		s           state.Situation
	}{
		"sixth":         {"default", Auto, state.Runs, lateInGame(6, state.Bottom, 0)},
		"seventh":       {"default", Auto, state.Wins, lateInGame(7, state.Top, 0)},
		"extra innings": {"default", Auto, state.Wins, lateInGame(15, state.Bottom, -1)},
		"a rout":        {"default", Auto, state.Runs, lateInGame(8, state.Top, 8)},
		"past counting": {"default", state.Wins, state.Runs, lateInGame(8, state.Top, -40)},
		"wins, early":   {"default", state.Wins, state.Wins, lateInGame(1, state.Top, 0)},
		"runs, late":    {"default", state.Runs, state.Runs, lateInGame(9, state.Top, 0)},
		"no inning":     {"default", state.Wins, state.Runs, AverageMatchup()},
		"the paper":     {"paper", state.Wins, state.Runs, lateInGame(9, state.Top, 0)},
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
	if want := inTheSameCount(SpotOf(play.Before), a.valuer(Exploit)); math.Abs(safe-want.gain) > 1e-4 || math.Abs(out+want.loss) > 1e-4 {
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

func TestTheLimitIsASetting(t *testing.T) {
	t.Parallel()
	advise := func(limit state.Limit) *state.Advice {
		return load(t, "default").Book(state.Rules{Limit: limit, Innings: 9}, Auto).Advise(AverageMatchup()).Advice
	}
	two, one, none := advise(state.TwoFree), advise(state.OneFree), advise(state.NoLimit)
	if len(one.Ladder) != 2 || math.Abs(one.Ladder[0]-two.Ladder[1]) > 0.25 || one.EquilibriumLead <= two.EquilibriumLead {
		t.Errorf("one free: %+v", one)
	}
	if none.Ladder[0] != none.Ladder[2] || none.EquilibriumLead >= two.EquilibriumLead || none.ThrowChance <= two.ThrowChance {
		t.Errorf("no limit: %+v", none)
	}
	if two.Notes != nil || !strings.Contains(one.Notes[0], "nobody has measured") || !strings.Contains(none.Notes[0], "2022") {
		t.Errorf("the notes are %q, %q and %q", two.Notes, one.Notes, none.Notes)
	}
}

func TestUnknownPlayersAreSaidToBe(t *testing.T) {
	t.Parallel()
	parameters := load(t, "default").Parameters
	parameters.Players = []Player{{ID: 1, Speed: 30}, {ID: 2, Arm: 86}}
	m, err := New(parameters)
	if err != nil {
		t.Fatal(err)
	}
	advise := func(runner, catcher int) *state.Advice {
		return m.Book(state.CurrentRules(), Auto).Advise(state.Situation{First: state.Player{ID: runner}, Catcher: state.Player{ID: catcher}}).Advice
	}
	average := m.Book(state.CurrentRules(), Auto).Advise(AverageMatchup()).Advice
	nobody, fast, strong := advise(9, 9), advise(1, 9), advise(9, 2)
	if nobody.Lead != average.Lead || nobody.LeadError <= average.LeadError || len(nobody.Notes) != 3 || nobody.Basis.Pitcher != state.LeagueOnly {
		t.Errorf("three strangers: %+v", nobody)
	}
	if fast.Lead <= nobody.Lead || fast.Basis.Runner != state.SpeedOnly || strong.Lead > nobody.Lead || strong.Steal.Success >= nobody.Steal.Success || strong.Basis.Catcher != state.ArmOnly {
		t.Errorf("by speed %+v, by arm %+v", fast, strong)
	}
}

func TestFind(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	for query, want := range map[string]int{
		"660670": 660670, "RONALD ACUNA": 660670, "Acuña Jr., Ronald": 660670, "j. t. realmuto": 592663, "ohtani": 660271, "P90": -90, "999999999": 999999999,
	} {
		if got := find(t, m, query, Runner); got.ID != want {
			t.Errorf("%s is %v", query, got)
		}
	}
	if catcher, pitcher := find(t, m, "Will Smith", Catcher), find(t, m, "Will Smith", Pitcher); catcher.ID != 669257 || pitcher.ID != 519293 {
		t.Errorf("the Will Smiths are %v and %v", catcher, pitcher)
	}
	if _, err := m.Find("Luis Garcia", Pitcher); err == nil || !strings.Contains(err.Error(), "ambiguous") || !strings.Contains(err.Error(), "677651") {
		t.Errorf("an ambiguous name: %v", err)
	}
	if _, err := m.Find("Corbin Carol", Runner); !errors.Is(err, ErrUnknownPlayer) || !strings.Contains(err.Error(), "did you mean Corbin Carroll") {
		t.Errorf("a misspelt name: %v", err)
	}
}

func TestModelFiles(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "model.json")
	err := load(t, "paper").Save(path)
	if again := load(t, path); err != nil || again.ID() != load(t, "paper").ID() || !reflect.DeepEqual(again.Parameters, load(t, "paper").Parameters) {
		t.Fatalf("saving changed the model: %v", err)
	}
	saved, _ := os.ReadFile(path)
	swap := func(old, changed string) string { return strings.Replace(string(saved), old, changed, 1) }
	for want, text := range map[string]string{
		"not a whole Leadoff model": string(saved[:1000]), "not a Leadoff model": `{"gamePk":1}`, "version 4": swap(`"version":1`, `"version":4`),
		"add up to": swap(`"p":0.`, `"p":5.`), "impossible transition": swap(`"to":{"bases":0`, `"to":{"bases":9`), "no transitions": swap(`"outcome":"GI"`, `"outcome":"NG"`),
		"out of range": swap(`"lead":0.22`, `"lead":2200`), `unknown term "wind"`: swap(`"lead":0.22`, `"terms":{"wind":1}`),
		"last date": swap(`"plays"`, `"last_date":"soon","plays"`), "the errors of 0": swap(`"plays"`, `"last_date":"2025-01-01","memory":{},"plays"`),
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDamagedHitters(t *testing.T) {
	t.Parallel()
	for want, damage := range map[string]func(*Parameters){
		"the league's batting": func(p *Parameters) { p.League = &batting.League{} },
		"plate appearances of player 7": func(p *Parameters) {
			p.Players = []Player{{ID: 7, Batting: batting.Tally{-1}}}
		},
		"does not fit its plate appearance": func(p *Parameters) {
			backward := Transition{Change: Change{To: Spot{Balls: 1}, Result: batting.Ball}, P: 1}
			p.Cells = []Cell{{From: Spot{Balls: 2}, Outcome: Other, Transitions: []Transition{backward}}}
		},
	} {
		parameters := load(t, "default").Parameters
		damage(&parameters)
		if _, err := New(parameters); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
