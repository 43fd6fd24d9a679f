package journal

import (
	"fmt"
	"slices"

	"leadoff/state"
	"leadoff/state/store"
)

// stealAlertMargin is how far a steal's chance must exceed its break-even for an alert.
const stealAlertMargin = 0.10

// alerts returns the alerts for a play's entry. An amendment does not repeat the alerts of the
// entry that it amends.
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

// knownSituation returns the last situation that the log's readers saw before this draft.
func (d draft) knownSituation() state.Situation {
	if d.amends != nil && d.amends.Situation != nil {
		return *d.amends.Situation
	}
	return d.play.Before
}

// knownEvents returns how many of the play's events the log's readers have already seen.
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
	return newAlert(store.Disengagement, u.Play.Runner, "%s", disengagementSentence(d.play))
}

// forcedBalkAlert returns the alert for a third disengagement that the feed shows only as a balk, or nil.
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

// stealChanceAlert returns the alert for a go that is well clear of its break-even, or nil. It is
// raised once for each runner, base and inning.
func stealChanceAlert(u *store.Update, history []*store.Update) *store.Alert {
	call := u.StealCall
	if u.Situation == nil || call == nil {
		return nil
	}
	greenLight := call.Sign == state.SignGo && call.Success-call.BreakEven >= stealAlertMargin
	if !greenLight || alreadyAlerted(call, u.Situation.Inning, history) {
		return nil
	}
	return newAlert(store.StealChance, call.Runner, "Green light for %s: %s", call.Runner.Name, explainCall(call))
}

func isStealChance(alert store.Alert) bool { return alert.Kind == store.StealChance }

func alreadyAlerted(call *state.StealCall, inning int, history []*store.Update) bool {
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
