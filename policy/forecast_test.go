package policy

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"leadoff/state"
)

func TestForecastsMoveAsRealGamesDo(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	with := func(change func(*state.Situation)) state.Situation {
		s := AverageMatchup()
		change(&s)
		return s
	}
	rightHander := with(func(s *state.Situation) { s.Throws = state.Right })
	fullCount := with(func(s *state.Situation) { s.Balls, s.Strikes = 3, 2 })
	for name, c := range map[string]struct {
		component Component
		low, high state.Situation
		ratio     float64
	}{
		"a slow runner draws few throws":  {PickoffAttempt, with(func(s *state.Situation) { s.First = find(t, m, "Salvador Perez", Runner) }), AverageMatchup(), 3},
		"so does a rout":                  {PickoffAttempt, lateInGame(8, state.Top, 7), lateInGame(8, state.Top, 0), 3},
		"a left-hander's throw gets outs": {PickoffSuccess, rightHander, with(func(s *state.Situation) { s.Throws = state.Left }), 2},
		"so does a third throw":           {PickoffSuccess, AverageMatchup(), with(func(s *state.Situation) { s.Disengagements = 2 }), 8},
		"runners go on a full count":      {RunnerGoing, with(func(s *state.Situation) { s.Balls, s.Strikes = 3, 1 }), fullCount, 8},
		"and are caught more often on it": {StolenBase, fullCount, AverageMatchup(), 1.2},
		"the situation's hand overrides":  {PickoffSuccess, with(func(s *state.Situation) { s.Pitcher, s.Throws = find(t, m, "Max Fried", Pitcher), state.Right }), with(func(s *state.Situation) { s.Pitcher = find(t, m, "Max Fried", Pitcher) }), 2},
		"a switch hitter changes sides":   {StolenBase, with(func(s *state.Situation) { s.Throws, s.Bats = state.Right, state.Switch }), with(func(s *state.Situation) { s.Throws, s.Bats = state.Right, state.Right }), 1.01},
	} {
		low, _ := m.Forecast(state.CurrentRules(), c.low, c.component)
		high, _ := m.Forecast(state.CurrentRules(), c.high, c.component)
		if low == 0 || high < c.ratio*low {
			t.Errorf("%s: %.4f against %.4f, want %g times", name, high, low, c.ratio)
		}
	}
}

func TestWhatEachModelForecasts(t *testing.T) {
	t.Parallel()
	paperFour := []Component{PickoffAttempt, PickoffSuccess, RunnerGoing, BatterInterruption}
	for _, c := range []struct {
		model string
		spot  Spot
		want  []Component
	}{
		{"default", Spot{Bases: state.OnFirst}, append(paperFour, StolenBase)},
		{"default", Spot{Bases: firstAndThird}, append(paperFour, StealWithThird)},
		{"default", Spot{Bases: state.OnSecond}, []Component{StealOfThird}},
		{"default", Spot{Bases: state.OnFirst, Outs: 2, Balls: 3, Strikes: 2}, nil},
		{"default", Spot{}, nil},
		{"paper", Spot{Bases: state.OnFirst}, append(paperFour, StolenBase)},
		{"paper", Spot{Bases: firstAndThird}, nil},
	} {
		s := placeRunners(state.Situation{Batter: Average(Runner)}, c.spot, 0, false)
		var got []Component
		for component := range Components {
			if _, described := load(t, c.model).Forecast(state.CurrentRules(), s, component); described {
				got = append(got, component)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s, %s: %v", c.model, c.spot, got)
		}
	}
}

// The expected values are computed directly from the paper's table for 2023.
func TestThePapersForecastIsItsAverageOverTheLeaguesLeads(t *testing.T) {
	t.Parallel()
	var thrown, pickedOff float64
	for lead := 0.0; lead < 20; lead += 0.01 {
		z := (lead - 9.5) / 1.6
		share := 0.01 * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) / 1.6
		throw := share / (1 + math.Exp(2.88-0.22*(lead-10)))
		thrown += throw
		pickedOff += throw / (1 + math.Exp(4.52-0.65*(lead-10)))
	}
	for c, want := range map[Component]float64{PickoffAttempt: thrown, PickoffSuccess: pickedOff / thrown} {
		if got, _ := load(t, "paper").Forecast(state.CurrentRules(), AverageMatchup(), c); math.Abs(got/want-1) > 0.001 {
			t.Errorf("%s: %.5f, want %.5f", c, got, want)
		}
	}
}

func TestFirstAndThirdHasAMarkedLead(t *testing.T) {
	t.Parallel()
	corners := AverageMatchup()
	corners.Third = Average(Runner)
	advise := func(model string, s state.Situation) state.Counsel {
		return load(t, model).Book(state.CurrentRules(), Auto).Advise(s)
	}
	alone := advise("default", AverageMatchup()).Advice
	got := advise("default", corners)
	if alone.BorrowedSlopes || !got.Advice.BorrowedSlopes || !strings.Contains(got.Advice.Notes[0], "First and third") {
		t.Errorf("alone %+v; with a runner on third %+v", alone, got.Advice)
	}
	if math.Abs(got.Advice.Lead-alone.Lead) > 1.5 || got.StealCall.Success <= alone.Steal.Success {
		t.Errorf("alone %+v; with a runner on third %+v", alone, got.Advice)
	}
	if paper := advise("paper", corners); paper.Advice != nil || paper.NoAdvice != state.OtherRunners {
		t.Errorf("the paper's model gives %+v", paper)
	}
}

// Each process uses observed frequencies for the other's bases, and the lead matters little, so
// their values must nearly agree.
func TestBothProcessesValueAnInningAlike(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	alone := m.processFor(state.TwoFree, state.OnFirst).forRuns()
	corners := m.processFor(state.TwoFree, firstAndThird).forRuns()
	for outs := range 3 {
		for bases := range state.Bases(8) {
			spot := Spot{Bases: bases, Outs: outs}
			if a, b := alone.league[spot.index()], corners.league[spot.index()]; math.Abs(a-b) > 0.012 {
				t.Errorf("%s is worth %.4f runs in one and %.4f in the other", spot, a, b)
			}
		}
	}
}

func TestTheLastThrowsAssumptionIsStated(t *testing.T) {
	t.Parallel()
	s := AverageMatchup()
	s.Disengagements = 2
	for model, want := range map[string][]string{"default": {lastThrowNote}, "paper": nil} {
		if got := load(t, model).Book(state.CurrentRules(), Auto).Advise(s).Advice.Notes; !slices.Equal(got, want) {
			t.Errorf("%s: %q", model, got)
		}
	}
}

// The simulation draws from Forecast, play by play, and so shares none of AttemptChance's algebra.
func TestAttemptChanceEqualsSimulatedPlateAppearances(t *testing.T) {
	t.Parallel()
	const plateAppearances = 6000
	m := load(t, "default")
	fast, err := m.Find("p99", Runner)
	if err != nil {
		t.Fatal(err)
	}
	noLimit := state.MLBRules(2022, false)
	for name, c := range map[string]struct {
		rules state.Rules
		set   func(*state.Situation)
	}{
		"0-0":             {state.CurrentRules(), func(*state.Situation) {}},
		"out of throws":   {state.CurrentRules(), func(s *state.Situation) { s.Disengagements = 2 }},
		"2-2, two outs":   {state.CurrentRules(), func(s *state.Situation) { s.Balls, s.Strikes, s.Outs = 2, 2, 2 }},
		"first and third": {state.CurrentRules(), func(s *state.Situation) { s.Third = Average(Runner) }},
		"no limit":        {noLimit, func(*state.Situation) {}},
	} {
		s := AverageMatchup()
		s.First = fast
		c.set(&s)
		random := rand.New(rand.NewPCG(1, 2))
		attempts := 0.0
		for range plateAppearances {
			if simulateAttempt(m, c.rules, s, random) {
				attempts++
			}
		}
		got, want := m.AttemptChance(c.rules, s), attempts/plateAppearances
		if standardError := math.Sqrt(want * (1 - want) / plateAppearances); math.Abs(got-want) > 3*standardError || want < 0.05 {
			t.Errorf("%s: the chance is %.3f, and simulated %.3f", name, got, want)
		}
	}

	onSecond := AverageMatchup()
	onSecond.First, onSecond.Second = state.Player{}, fast
	if got := m.AttemptChance(state.CurrentRules(), onSecond); got != 0 {
		t.Errorf("with nobody on first, the chance is %v", got)
	}
}

func simulateAttempt(m *Model, rules state.Rules, s state.Situation, random *rand.Rand) bool {
	key := processKey{limit: rules.Limit, bases: s.Bases()}
	for spot := SpotOf(s); key.decides(spot); {
		s.Outs, s.Balls, s.Strikes, s.Disengagements = spot.Outs, spot.Balls, spot.Strikes, spot.Disengagements
		var p chances
		for c := range StolenBase {
			p[c], _ = m.Forecast(rules, s, c)
		}
		outcome := p.draw(random)
		if outcome == Stole || outcome == Caught || outcome == PickedOff {
			return outcome != PickedOff
		}
		change := drawChange(m.transitions(spot, outcome), random)
		if change.NewBatter {
			break
		}
		spot, _, _ = key.follow(spot, change)
	}
	return false
}
