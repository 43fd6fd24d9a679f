package journal

import (
	"errors"
	"testing"
	"time"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/state"
)

func TestWhichOlderAnswersAreBelieved(t *testing.T) {
	t.Parallel()
	now := time.Now()
	single := func() *feedtest.Script { return feedtest.NewScript(1).Single().Pitches("CC") }
	at := func(ago time.Duration, d feedtest.Document) []byte {
		d.Stamp = now.Add(-ago)
		return d.JSON()
	}
	const lastYear = 365 * 24 * time.Hour

	for name, c := range map[string]struct {
		// logged and answer are how long ago each is stamped.
		logged, answer time.Duration
		document       feedtest.Document
		believed       bool
	}{
		"not one that has nothing new":                   {0, time.Hour, single().Document(), false},
		"nor one with a foul that needs no entry":        {0, time.Hour, single().Pitches("F").Document(), false},
		"nor a cache's, with a play that was taken back": {0, 30 * time.Second, single().Throw(1).Document(), false},
		"any, if the log's stamp is in the future":       {-time.Hour, 0, single().Document(), true},
		"one that goes further than a stamp long after":  {lastYear, lastYear + time.Hour, single().Throw(1).Document(), true},
		"or that has the result":                         {lastYear, lastYear + time.Hour, single().Document().With("F"), true},
	} {
		log := logOf(t, at(c.logged, single().Document()))
		answer := state.Answer{Game: logtest.Parse(t, at(c.answer, c.document)), Arrived: now}
		if doubt := new(Sceptic).Doubt(log, answer); (doubt == nil) != c.believed {
			t.Errorf("%s: got %v", name, doubt)
		}
	}
}

func TestAnOldAnswerDoesNotBringBackRetractedPlays(t *testing.T) {
	t.Parallel()
	now := time.Now()
	old := feedtest.NewScript(1).Single().Throw(1).Document()
	old.Stamp = now.Add(-time.Hour)
	corrected := feedtest.NewScript(1).Single().Document()
	corrected.Stamp = now

	log := logOf(t, old.JSON(), corrected.JSON())
	answer := state.Answer{Game: logtest.Parse(t, old.JSON()), Arrived: now}
	if doubt := new(Sceptic).Doubt(log, answer); !errors.Is(doubt, errOlder) {
		t.Errorf("got %v", doubt)
	}
}
