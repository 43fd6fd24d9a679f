package scorer

import (
	"strings"

	"leadoff/state"
)

// entry is the play that a tap is making. Its Scoring is that tap, with what was left to the defaults filled in.
type entry struct {
	state.Play
	sheet *sheet
	rules state.Rules
}

func (e *entry) enter(find Finder) error {
	switch action := e.Scoring.Action; action {
	case "ball", "strike", "foul", "walk", "strikeout":
		return e.pitch()
	case "single", "double", "triple", "home_run", "error", "hit_by_pitch":
		return e.reach()
	case "out", "sacrifice":
		return e.batterOut()
	case "fielders_choice":
		return e.fieldersChoice()
	case "double_play":
		return e.doublePlay()
	case "balk":
		return e.balk(state.Balk)
	case "throw", "step_off", "picked_off", "steal", "caught_stealing", "advance", "runner_out":
		return e.onRunner()
	case "name":
		return e.name(find)
	case "pick":
		return e.pick(find)
	case "time":
		return e.time()
	case "lineup":
		return e.lineup()
	case "set":
		return e.set()
	default:
		return refuse("Unknown action %.30q.", action)
	}
}

// say adds a sentence to the play's text.
func (e *entry) say(sentence string) {
	e.Text = strings.TrimSpace(e.Text + " " + sentence)
}
