package journal

import (
	"fmt"
	"strings"

	"leadoff/internal/base/words"
	"leadoff/state"
)

// recap returns what a play was, in sentences to read out. It returns "" for no play, and for one
// whose result is not known yet.
func recap(play *state.Play) string {
	if play == nil || play.Settled() == nil && !play.EndsGame {
		return ""
	}
	// The feed pads some of its sentences.
	text := words.OneLine(play.Text)
	switch {
	case play.Scoring != nil:
		return scorersRecap(play)
	case play.EndsPlateAppearance:
		return withEvents(withFullStop(text), play.Events)
	case len(play.Events) > 0:
		return withEvents("", play.Events)
	case play.Kind.Disengages():
		return disengagementSentence(play)
	default:
		return asSentence(text)
	}
}

// scorersRecap leaves out a coach's stopwatch and scouting, which are not for the air.
func scorersRecap(play *state.Play) string {
	if play.Scoring.Action == "time" || play.Scoring.SetAside != "" {
		return ""
	}
	return play.Text
}

// withEvents returns a text with a sentence added for each event whose runner it leaves out.
func withEvents(text string, events []state.Event) string {
	sentences := []string{text}
	for _, event := range events {
		if !strings.Contains(text, event.Runner.Name) {
			sentences = append(sentences, event.Sentence())
		}
	}
	return strings.Join(sentences, " ")
}

func disengagementSentence(play *state.Play) string {
	pitcher := play.Before.Pitcher.Name
	if play.Kind == state.StepOff {
		return pitcher + " steps off."
	}
	// A throw with no base in the source is assumed to go to first.
	return fmt.Sprintf("%s throws to %s.", pitcher, max(play.Target, state.First))
}

// asSentence turns a feed's label, such as "Called Strike", into a sentence.
func asSentence(text string) string {
	if !strings.HasSuffix(text, ".") {
		text = words.Capitalised(strings.ToLower(text))
	}
	return withFullStop(text)
}

func withFullStop(text string) string {
	if text == "" || strings.HasSuffix(text, ".") {
		return text
	}
	return text + "."
}
