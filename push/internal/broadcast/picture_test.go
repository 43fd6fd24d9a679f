package broadcast

import (
	"fmt"
	"slices"
	"testing"

	"leadoff/state"
	"leadoff/state/store"
)

var runner = state.Player{ID: 1, Name: "Park"}

func callFrom(base state.Base) *state.StealCall {
	odds := state.StealOdds{Success: 0.81, BreakEven: 0.72}
	return &state.StealCall{Call: state.Go, Runner: runner, From: base, To: base + 1, StealOdds: odds, Reason: "slow to the plate"}
}

func testMoment(counsel state.Counsel) moment {
	info := state.Info{Rules: state.CurrentRules(), Home: state.Team{Abbreviation: "BOS"}}
	return moment{Update: &store.Update{Info: info, Situation: &state.Situation{First: runner}, Counsel: counsel}}
}

func onFirst() moment {
	return testMoment(state.Counsel{Advice: &state.Advice{Lead: 10, Ladder: []float64{10, 11, 13}}, StealCall: callFrom(state.First)})
}

func onSecond() moment {
	return testMoment(state.Counsel{StealCall: callFrom(state.Second)})
}

// after gives a moment a play with an attempt from first, on which the call was to go.
func after(m moment, event state.Event) moment {
	event.Runner = runner
	event.From = max(event.From, state.First)
	m.Play = &store.PlayRecord{Half: state.Bottom, Events: []state.Event{event}, WinAdded: new(0.024)}
	if event.IsAttempt() {
		m.attempt = &attempt{Update: m.Update, callBefore: callFrom(state.First), isNews: true}
	}
	return m
}

func TestWhichGraphicIsOnAir(t *testing.T) {
	t.Parallel()
	stole := state.Event{Kind: state.Steal}
	aged := func(m moment) moment {
		m.attempt.isNews = false
		return m
	}
	basesEmpty := testMoment(state.Counsel{IfBatterReaches: &state.Outlook{Runner: runner, Ladder: []float64{10, 11, 13}}})
	for name, c := range map[string]struct {
		moment   moment
		look     Look
		auto, in Kind
	}{
		"a runner on first":            {moment: onFirst(), auto: Lead, in: Lead},
		"with the call as headline":    {moment: onFirst(), look: Look{Steals: AsHeadline}, auto: Call, in: Call},
		"a runner on second":           {moment: onSecond(), in: Steal},
		"with calls for every base":    {moment: onSecond(), look: Look{Steals: ForEveryBase}, auto: Steal, in: Steal},
		"with no calls":                {moment: onSecond(), look: Look{Steals: Never}},
		"the bases empty":              {moment: basesEmpty, in: Outlook},
		"a play under way":             {moment: testMoment(state.Counsel{})},
		"a steal":                      {moment: after(onSecond(), stole), in: Attempt},
		"a steal that may come in":     {moment: after(onSecond(), stole), look: Look{Attempts: true}, auto: Attempt, in: Attempt},
		"a steal that is no more news": {moment: aged(after(onSecond(), stole)), look: Look{Attempts: true}, in: Attempt},
		"a lead to give after a steal": {moment: aged(after(onFirst(), stole)), auto: Lead, in: Lead},
		"a pickoff that is no attempt": {moment: after(testMoment(state.Counsel{}), state.Event{Kind: state.PickedOff})},
	} {
		for air, want := range map[Air]Kind{Auto: c.auto, In: c.in, Out: ""} {
			var got Kind
			if picture := composePicture(c.moment, Output{Look: c.look, Air: air}, nil); picture != nil {
				got = picture.Kind
			}
			if got != want {
				t.Errorf("%s, %s: got %q, want %q", name, air, got, want)
			}
		}
	}
}

func TestWhatAnAttemptsGraphicSays(t *testing.T) {
	t.Parallel()
	for want, event := range map[string]state.Event{
		"His chance was 81%: steals second [{BOS win chance +2.4 points true}]":                            {Kind: state.Steal},
		"His chance was 81%: is caught stealing second, but is safe on an error []":                        {Kind: state.CaughtStealing, SafeOnError: true},
		"His chance was 81%: is picked off and caught stealing second [{BOS win chance +2.4 points true}]": {Kind: state.PickedOff, Going: true},
		"BOS win chance +2.4PTS: steals home []":                                                           {Kind: state.Steal, From: state.Third},
	} {
		p := composePicture(after(onSecond(), event), Output{Air: In}, nil)
		if got := fmt.Sprintf("%s %s%s: %s %v", p.Heading, p.Figure, p.Unit, p.Detail, p.Cells); got != want {
			t.Errorf(" got %s\nwant %s", got, want)
		}
	}
}

func TestAGraphicSaysWhatQualifiesIt(t *testing.T) {
	t.Parallel()
	m := onFirst()
	m.Info.Source = state.Simulated
	m.StealCall.Objective = state.Wins
	m.StealCall.FromTimes = true
	m.corrected = true
	p := composePicture(m, Output{Look: Look{Steals: AsHeadline}, Air: Auto}, nil)
	if !slices.Equal(p.Tags, []string{"Simulated", "Playing to win", "Estimate", "Correction"}) || p.Strip.Label != "Est. lead" {
		t.Errorf("got %+v with the strip %+v", p, p.Strip)
	}
	if p.Figure != "GO" || p.Detail != "Slow to the plate" {
		t.Errorf("the headline is %q, and its reason %q", p.Figure, p.Detail)
	}
}
