package broadcast

import (
	"leadoff/internal/base/words"
	"leadoff/internal/cue"
	"leadoff/state"
	"leadoff/state/store"
)

func notePicture(note store.Note) *Picture {
	return &Picture{
		Kind:    Note,
		Heading: note.Measure,
		Figure:  note.Figure,
		Name:    note.Player.Name,
		Detail:  note.Record,
		// Only the aside shrinks to fit.
		Strip:   &Strip{Label: note.Team, Aside: words.Capitalised(note.Rank)},
		caption: note.Text,
	}
}

// cuePicture returns nil for a cue that no longer holds at a moment.
func cuePicture(raised cue.Raised, m moment) *Picture {
	if !isCurrent(raised, m) {
		return nil
	}
	batting, _ := m.Info.Sides(raised.Half)
	picture := &Picture{
		Kind:    Cue,
		Name:    raised.Runner.Name,
		Detail:  against(raised.Pitcher),
		Strip:   &Strip{Label: words.Inning(raised.Half, raised.Inning), Text: cueLines[raised.Kind]},
		caption: raised.Text,
	}
	switch raised.Kind {
	case store.CueLikelyToGo, store.CueOutOfThrows:
		picture.Heading = "Chance he runs"
		picture.Figure = wholePercent(raised.Chance)
		picture.Unit = "%"
	case store.CueHighStakes:
		picture.Heading = "If he runs"
		picture.Figure = words.UnsignedPoints(raised.Stakes)
		picture.Unit = "PTS"
	default:
		picture.Heading = batting.Abbreviation + " win chance"
		picture.Figure = words.Points(raised.Stakes)
		picture.Unit = "PTS"
	}
	if raised.Kind.IsForecast() {
		picture.Tags = []string{"Forecast"}
	}
	return picture
}

var cueLines = map[store.CueKind]string{
	store.CueLikelyToGo:     "A steal attempt in this at-bat",
	store.CueOutOfThrows:    "The pitcher has no free pickoff throw left",
	store.CueHighStakes:     "Win chance between safe and out",
	store.CueSteal:          "Stolen base",
	store.CueCaughtStealing: "Caught stealing",
	store.CuePickedOff:      "Picked off",
	store.CueForcedBalk:     "Balk: one disengagement too many",
}

// isCurrent keeps a result through the next half-inning, so that it can be shown after the break.
func isCurrent(raised cue.Raised, m moment) bool {
	switch {
	case raised.RetractedBy != nil:
		return false
	case raised.Kind.IsForecast():
		return isSameMatchup(raised.Update.Situation, m.Situation)
	default:
		return m.halfInning <= halfInningNumber(raised.Inning, raised.Half)+1
	}
}

// isSameMatchup reports whether the same runners are on, with the same batter and pitcher. Either may be nil.
func isSameMatchup(then, now *state.Situation) bool {
	if then == nil || now == nil {
		return false
	}
	sameTime := then.Inning == now.Inning && then.Half == now.Half && then.Outs == now.Outs
	samePlayers := then.First.Is(now.First) && then.Batter.Is(now.Batter) && then.Pitcher.Is(now.Pitcher)
	return sameTime && samePlayers && then.Bases() == now.Bases()
}
