package push_test

import (
	"slices"
	"testing"
	"time"

	"leadoff/internal/node"
	"leadoff/push/internal/broadcast"
	"leadoff/state"
	"leadoff/state/store"
)

func cueTexts(message broadcast.Message) (texts []string) {
	for _, item := range message.Rundown.Cues {
		if item.Retracted {
			item.Text += ", retracted"
		}
		texts = append(texts, item.Text)
	}
	return texts
}

// stealIn returns an update of some minutes ago, with a steal's cue.
func stealIn(inning int, text string, minutesAgo time.Duration) store.Update {
	u := advising(10)
	u.Situation.Inning, u.Situation.Half = inning, state.Top
	u.Time = time.Now().Add(-minutesAgo * time.Minute)
	u.Cues = []store.Cue{{Kind: store.CueSteal, Text: text, Inning: inning, Half: state.Top, Stakes: 0.05}}
	return u
}

func TestTheRundownKeepsStepWithTheDelay(t *testing.T) {
	t.Parallel()
	s := newSite(t, node.Config{})
	s.write(1, stealIn(1, "first", 60))
	// The first is now further back than a game's topic keeps.
	quiet := stealIn(4, "", 30)
	quiet.Cues = nil
	s.write(100, quiet)
	s.write(1, stealIn(5, "second", 4))
	correction := stealIn(5, "third", 1)
	correction.Retracts = []int64{102}
	s.write(1, correction)

	for delay, want := range map[string][]string{
		"0s":   {"first", "second, retracted", "third"},
		"150s": {"first", "second"},
	} {
		if got := cueTexts(s.graphic("game=g&monitor=1&delay=" + delay)); !slices.Equal(got, want) {
			t.Errorf("with a delay of %s, got %q, want %q", delay, got, want)
		}
	}

	cues := s.graphic("game=g&monitor=1").Rundown.Cues
	for i, c := range []struct {
		delay string
		onAir bool
	}{{"0s", false}, {"150s", true}, {"150s", false}} {
		s.put(`{"game":"g","air":"in","item":"` + cues[i].ID + `","delay":"` + c.delay + `"}`)
		if message := s.graphic("output=main"); (message.Picture != nil) != c.onAir || message.Rundown != nil {
			t.Errorf("%q with a delay of %s gives %+v", cues[i].Text, c.delay, message)
		}
	}
}

func TestACueThatHasPassedDoesNotReturnWhenTheGameEnds(t *testing.T) {
	t.Parallel()
	s := newSite(t, node.Config{})
	s.write(1, stealIn(1, "early", 0))
	s.write(1, stealIn(9, "late", 0))
	s.write(1, store.Update{Status: state.Final})
	if cues := s.graphic("game=g&monitor=1").Rundown.Cues; cues[0].Current || !cues[1].Current {
		t.Errorf("the cues are %+v", cues)
	}
}

func TestOnlyAnOperatorsOwnTakeShowsAnItem(t *testing.T) {
	t.Parallel()
	s := newSite(t, node.Config{})
	s.write(1, stealIn(1, "steal", 0))
	s.put(`{"game":"g","air":"in","item":"` + s.graphic("game=g&monitor=1").Rundown.Cues[0].ID + `"}`)
	s.put(`{"position":"top-left"}`)
	for query, want := range map[string]broadcast.Kind{"": broadcast.Cue, "&preview=1": broadcast.Lead, "&air=in": broadcast.Lead} {
		if got := s.graphic("output=main" + query).Picture; got == nil || got.Kind != want {
			t.Errorf("%q shows %+v, want %s", query, got, want)
		}
	}
	s.put(`{"air":"in"}`)
	if got := s.graphic("output=main").Picture; got == nil || got.Kind != broadcast.Lead {
		t.Errorf("after a plain In, the picture is %+v", got)
	}
}
