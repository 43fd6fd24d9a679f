package advisor

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"leadoff/state"
	"leadoff/state/store"
)

// wellAbove is how far a steal's chance must clear its break-even for an alert.
const wellAbove = 0.10

// alerts marks what a play's entry adds. An amendment does not repeat its
// play's alerts, and a steal is pointed out once per runner and base.
func alerts(u *store.Update, d draft, history []*store.Update) []store.Alert {
	var list []store.Alert
	add := func(kind store.AlertKind, runner state.Player, format string, args ...any) {
		list = append(list, store.Alert{Kind: kind, Runner: runner, Text: fmt.Sprintf(format, args...)})
	}
	play, before, known := d.play, d.play.Before, 0
	if d.amends != nil {
		known = len(d.amends.Play.Events)
		before = *cmp.Or(d.amends.Situation, &before)
	}
	pitcher := play.Before.Pitcher.Name
	forced := slices.IndexFunc(play.Events, func(e state.Event) bool { return e.Kind == state.ForcedBalk })
	switch {
	case d.amends == nil && play.Kind == state.Pickoff:
		add(store.Disengagement, u.Play.Runner, "%s throws to %s.", pitcher, max(play.Target, state.First))
	case d.amends == nil && play.Kind == state.StepOff:
		add(store.Disengagement, u.Play.Runner, "%s steps off.", pitcher)
	case forced >= known && !play.Kind.Disengages():
		add(store.Disengagement, play.Events[forced].Runner, "%s disengages once too often.", pitcher)
	}
	now := u.Situation
	if now == nil {
		return list
	}
	if rules := u.Info.Rules; play.Kind.Disengages() && now.Bases() != 0 && rules.Exhausted(*now) && !rules.Exhausted(before) {
		add(store.LastFreeThrow, u.Play.Runner, "No free throws left: the next must get an out.")
	}
	if !now.First.IsZero() && !now.First.Is(before.First) {
		add(store.RunnerOnFirst, now.First, "%s is on first.", now.First.Name)
	}
	if call := u.StealCall; call != nil && call.Call == state.Go && call.Success-call.BreakEven >= wellAbove && !pointedOut(u, history) {
		add(store.StealChance, call.Runner, "Green light for %s: %s.", call.Runner.Name, odds(call))
	}
	return list
}

func pointedOut(u *store.Update, history []*store.Update) bool {
	return slices.ContainsFunc(history, func(h *store.Update) bool {
		return slices.ContainsFunc(h.Alerts, func(a store.Alert) bool { return a.Kind == store.StealChance }) &&
			h.Situation.Inning == u.Situation.Inning && h.StealCall.From == u.StealCall.From && h.StealCall.Runner.Is(u.StealCall.Runner)
	})
}

func odds(call *state.StealCall) string {
	return fmt.Sprintf("he makes %s %.0f%% of the time, and needs %.0f%%", call.To, 100*call.Success, 100*call.BreakEven)
}

// caption is one line that a commentator can read out as it stands.
func caption(u *store.Update) string {
	var line string
	switch call := u.StealCall; {
	case u.Advice != nil:
		line = leadSentence(u)
		if call != nil && call.Call == state.Go {
			line += fmt.Sprintf(" The steal is on: %s.", odds(call))
		}
	case call != nil:
		verdict := map[state.Verdict]string{state.Go: "The steal is on", state.Hold: "A steal is a bad bet", state.TossUp: "A steal is a toss-up"}[call.Call]
		line = fmt.Sprintf("%s for %s: %s.", verdict, call.Runner.Name, odds(call))
	case u.IfBatterReaches != nil:
		line = fmt.Sprintf("If %s reaches first, his best lead is %.1f feet.", u.IfBatterReaches.Runner.Name, u.IfBatterReaches.Ladder[0])
	case u.Status == state.Final:
		line = fmt.Sprintf("Final: %s %d, %s %d.", u.Info.Away.Name, u.Score.Away, u.Info.Home.Name, u.Score.Home)
	default:
		line = u.NoAdvice.Sentence()
	}
	if u.Retracts != nil {
		line = "Correction: " + line
	}
	if u.Info.Source == state.Simulated {
		line = "Simulated: " + line
	}
	return strings.Join(strings.Fields(line), " ") // a name may hold a line break
}

func leadSentence(u *store.Update) string {
	s, a := u.Situation, u.Advice
	lead := fmt.Sprintf("the best lead for %s is %.1f feet", s.First.Name, a.Lead)
	if s.Disengagements == 0 {
		return "T" + lead[1:] + "."
	}
	if change := a.Lead - a.Ladder[s.Disengagements-1]; change > 0.05 {
		lead += fmt.Sprintf(", up %.1f", change)
	}
	if u.Info.Rules.Exhausted(*s) {
		return fmt.Sprintf("With %s out of free throws, %s.", s.Pitcher.Name, lead)
	}
	return fmt.Sprintf("With one disengagement used, %s.", lead)
}
