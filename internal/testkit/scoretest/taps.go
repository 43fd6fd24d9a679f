package scoretest

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"

	"leadoff/state"
)

// These are drawn evenly, so the common ones are repeated.
var (
	actions = strings.Fields(`ball ball strike strike foul out out out out strikeout single single single single double triple home_run
		walk walk hit_by_pitch error sacrifice fielders_choice double_play throw step_off balk
		wild_pitch passed_ball dropped_third_strike interference end_half`)
	runnerActions = strings.Fields("steal steal steal caught_stealing picked_off advance runner_out picked_off_going caught_but_safe")
)

// unusualEnds is what a scorer may mark for the runner from each base. He never marks what would happen anyway.
var unusualEnds = map[string]map[state.Base][]state.Fate{
	"single":          {state.First: {"3", "out"}, state.Second: {"home", "out"}, state.Third: {"3"}},
	"error":           {state.First: {"3", "out"}, state.Second: {"home"}},
	"double":          {state.First: {"home", "out"}, state.Second: {"3"}},
	"out":             {state.First: {"2"}, state.Second: {"3"}, state.Third: {"home", "out"}},
	"fielders_choice": {state.First: {"2"}},
	"wild_pitch":      {state.First: {"1", "3"}, state.Third: {"3", "out"}},
}

// randomPlay returns a play that is often, but not always, possible.
func randomPlay(random *rand.Rand, s *state.Situation) state.Tap {
	if base := state.Base(1 + random.IntN(3)); s.Bases().Has(base) && random.IntN(3) == 0 {
		return state.Tap{Action: pick(random, runnerActions), Base: base}
	}
	tap := state.Tap{Action: pick(random, actions)}
	for base := state.First; base <= state.Third; base++ {
		if ends := endsToMark(tap.Action, base, s); len(ends) > 0 && random.IntN(3) == 0 {
			*tap.Runners.From(base) = pick(random, ends)
		}
	}
	return tap
}

func endsToMark(action string, base state.Base, s *state.Situation) []state.Fate {
	// The page does not ask where runners ended on a batter's third out.
	if !s.Bases().Has(base) || action == "out" && s.Outs == 2 {
		return nil
	}
	return unusualEnds[action][base]
}

// randomSubstitution returns one that may be impossible.
func randomSubstitution(random *rand.Rand, s *state.Situation) state.Tap {
	batting, fielding := "away", "home"
	if s.Half == state.Bottom {
		batting, fielding = fielding, batting
	}
	number := 1 + random.IntN(rosterSize)
	if base := state.Base(1 + random.IntN(3)); s.Bases().Has(base) {
		return state.Tap{Action: "name", Role: base.String(), Player: playerID(batting, number), PinchRunner: random.IntN(2) == 0}
	}
	return pick(random, []state.Tap{
		{Action: "name", Role: "batter", Player: playerID(batting, number)},
		{Action: "name", Role: "pitcher", Player: playerID(fielding, number)},
		{Action: "name", Role: "catcher", Player: playerID(fielding, number)},
		{Action: "lineup", Side: pick(random, sides)},
	})
}

// asSeen returns the tap that a scorer makes for a true play, on a screen that an earlier mistake has put wrong.
// It reports false where he could not, and so would notice. He can find a runner by name only if the batters have been the right ones.
func asSeen(tap state.Tap, truth, screen *state.Situation, haveSameBatters bool) (state.Tap, bool) {
	if screen == nil || screen.Half != truth.Half || screen.Inning != truth.Inning {
		return tap, false
	}
	baseOnScreen := func(base state.Base) state.Base {
		switch {
		case screen.Bases() == truth.Bases():
			return base
		case haveSameBatters:
			return screen.BaseOf(truth.Runner(base))
		default:
			return state.Plate
		}
	}

	seen := state.Tap{Action: tap.Action}
	for base := state.First; base <= state.Third; base++ {
		end := *tap.Runners.From(base)
		if end == "" {
			continue
		}
		if !slices.Contains(endsToMark(tap.Action, baseOnScreen(base), screen), end) {
			return tap, false
		}
		*seen.Runners.From(baseOnScreen(base)) = end
	}
	if tap.Base == state.Plate {
		return seen, true
	}
	seen.Base = baseOnScreen(tap.Base)
	return seen, seen.Base != state.Plate
}

func describe(tap state.Tap) string {
	// A tap's fields can always be encoded.
	text, _ := json.Marshal(tap)
	return strings.NewReplacer(`,"base":0`, "", `,"role":""`, "", `,"name":""`, "", `,"seq":0`, "").Replace(string(text))
}
