package journal

import (
	"fmt"
	"slices"

	"leadoff/state"
	"leadoff/state/store"
)

// wellAbove is how far a steal's chance must clear its break-even for an alert.
const wellAbove = 0.10

// alerts marks the moments that a play's entry adds. An amendment does not
// repeat the alerts of the entry that it amends.
func alerts(u *store.Update, d draft, history []*store.Update) []store.Alert {
	var list []store.Alert
	for _, alert := range []*store.Alert{
		disengagementAlert(u, d),
		lastFreeThrowAlert(u, d),
		runnerOnFirstAlert(u, d),
		stealChanceAlert(u, history),
	} {
		if alert != nil {
			list = append(list, *alert)
		}
	}
	return list
}

func newAlert(kind store.AlertKind, runner state.Player, format string, args ...any) *store.Alert {
	return &store.Alert{Kind: kind, Runner: runner, Text: fmt.Sprintf(format, args...)}
}

// knownSituation is the last that readers of the log had before this draft.
func (d draft) knownSituation() state.Situation {
	if d.amends != nil && d.amends.Situation != nil {
		return *d.amends.Situation
	}
	return d.play.Before
}

// knownEvents is how many of the play's events readers of the log have had already.
func (d draft) knownEvents() int {
	if d.amends == nil {
		return 0
	}
	return len(d.amends.Play.Events)
}

func disengagementAlert(u *store.Update, d draft) *store.Alert {
	if !d.play.Kind.Disengages() {
		return forcedBalkAlert(d)
	}
	if d.amends != nil {
		return nil
	}
	pitcher := d.play.Before.Pitcher.Name
	if d.play.Kind == state.StepOff {
		return newAlert(store.Disengagement, u.Play.Runner, "%s steps off.", pitcher)
	}
	// A throw whose base the source does not give is taken to be to first.
	base := max(d.play.Target, state.First)
	return newAlert(store.Disengagement, u.Play.Runner, "%s throws to %s.", pitcher, base)
}

// forcedBalkAlert covers a third disengagement that the feed shows only by its balk.
func forcedBalkAlert(d draft) *store.Alert {
	i := slices.IndexFunc(d.play.Events, func(event state.Event) bool {
		return event.Kind == state.ForcedBalk
	})
	if i < 0 || i < d.knownEvents() {
		return nil
	}
	runner := d.play.Events[i].Runner
	return newAlert(store.Disengagement, runner, "%s disengages once too often.", d.play.Before.Pitcher.Name)
}

func lastFreeThrowAlert(u *store.Update, d draft) *store.Alert {
	now := u.Situation
	if now == nil || now.Bases() == 0 || !d.play.Kind.Disengages() {
		return nil
	}
	rules := u.Info.Rules
	justUsedUp := rules.Exhausted(*now) && !rules.Exhausted(d.knownSituation())
	if !justUsedUp {
		return nil
	}
	return newAlert(store.LastFreeThrow, u.Play.Runner, "No free throws left: the next must get an out.")
}

func runnerOnFirstAlert(u *store.Update, d draft) *store.Alert {
	if u.Situation == nil {
		return nil
	}
	runner := u.Situation.First
	if runner.IsZero() || runner.Is(d.knownSituation().First) {
		return nil
	}
	return newAlert(store.RunnerOnFirst, runner, "%s is on first.", runner.Name)
}

// stealChanceAlert points a steal out once for each runner, base and inning.
func stealChanceAlert(u *store.Update, history []*store.Update) *store.Alert {
	call := u.StealCall
	if u.Situation == nil || call == nil {
		return nil
	}
	greenLight := call.Call == state.Go && call.Success-call.BreakEven >= wellAbove
	if !greenLight || pointedOut(call, u.Situation.Inning, history) {
		return nil
	}
	return newAlert(store.StealChance, call.Runner, "Green light for %s: %s", call.Runner.Name, grounds(call))
}

func pointedOut(call *state.StealCall, inning int, history []*store.Update) bool {
	isStealChance := func(alert store.Alert) bool { return alert.Kind == store.StealChance }
	for _, earlier := range history {
		if !slices.ContainsFunc(earlier.Alerts, isStealChance) {
			continue
		}
		sameSteal := earlier.StealCall.From == call.From && earlier.StealCall.Runner.Is(call.Runner)
		if sameSteal && earlier.Situation.Inning == inning {
			return true
		}
	}
	return false
}
