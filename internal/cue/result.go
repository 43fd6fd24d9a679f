package cue

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"leadoff/internal/base/words"
	"leadoff/state"
	"leadoff/state/store"
)

// resultKinds leaves out an ordinary balk, which is no runner's doing.
var resultKinds = map[state.EventKind]store.CueKind{
	state.Steal:          store.CueSteal,
	state.CaughtStealing: store.CueCaughtStealing,
	state.PickedOff:      store.CuePickedOff,
	state.ForcedBalk:     store.CueForcedBalk,
}

// result returns the cue for what the runners did on the update's play, or nil.
func (f finder) result() *store.Cue {
	play := f.update.Play
	if play == nil || slices.ContainsFunc(f.earlier, func(earlier Raised) bool { return earlier.isResultOf(play.Key) }) {
		return nil
	}
	events := slices.DeleteFunc(slices.Clone(play.Events), func(e state.Event) bool { return resultKinds[e.Kind] == "" })
	change, isValued := play.WinChange()
	if len(events) == 0 || !isValued {
		return nil
	}

	main := slices.MaxFunc(events, byProminence)
	c := &store.Cue{Kind: resultKinds[main.Kind], Runner: main.Runner, Pitcher: play.Pitcher, Inning: play.Inning, Half: play.Half}
	weigh(c, 1, change)
	batting, _ := f.update.Info.Sides(c.Half)
	return f.finish(c, fmt.Sprintf("%s By the model, that %s.", tell(c, main, events), words.WinChange(batting, change)))
}

// isResultOf allows for a feed that tells a play in parts, and so logs it more than once.
func (r Raised) isResultOf(play state.Key) bool {
	return !r.Kind.IsForecast() && r.Update.Play != nil && r.Update.Play.Key == play
}

// byProminence orders a play's events by which one people would name: an out, or else the lead runner's.
func byProminence(a, b state.Event) int {
	outs := func(e state.Event) int {
		if e.Kind == state.CaughtStealing || e.Kind == state.PickedOff {
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(outs(a), outs(b)), cmp.Compare(a.From, b.From))
}

// tell returns the sentences that say what happened.
func tell(c *store.Cue, main state.Event, events []state.Event) string {
	if c.Kind == store.CueForcedBalk {
		return fmt.Sprintf("One disengagement too many by %s: %s takes %s on the balk.", pitcherName(c), main.Runner.Name, main.From+1)
	}
	sentences := make([]string, len(events))
	for i, event := range events {
		sentences[i] = event.Sentence()
	}
	return fmt.Sprintf("With %s pitching, %s", pitcherName(c), strings.Join(sentences, " "))
}
