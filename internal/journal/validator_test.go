package journal

import (
	"errors"
	"testing"
	"time"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/state"
)

func TestWhichOlderResponsesAreAccepted(t *testing.T) {
	t.Parallel()
	now := time.Now()
	single := func() *feedtest.Script { return feedtest.NewScript(1).Single().Pitches("CC") }
	at := func(ago time.Duration, d feedtest.Document) []byte {
		d.Stamp = now.Add(-ago)
		return d.JSON()
	}
	const lastYear = 365 * 24 * time.Hour

	for name, c := range map[string]struct {
		// logged and response are how long ago each is stamped.
		logged, response time.Duration
		document         feedtest.Document
		accepted         bool
	}{
		"rejected: nothing new":                      {0, time.Hour, single().Document(), false},
		"rejected: a foul that needs no entry":       {0, time.Hour, single().Pitches("F").Document(), false},
		"rejected: cached, with a retracted play":    {0, 30 * time.Second, single().Throw(1).Document(), false},
		"accepted: the log's stamp is in the future": {-time.Hour, 0, single().Document(), true},
		"accepted: much older stamp, but more plays": {lastYear, lastYear + time.Hour, single().Throw(1).Document(), true},
		"accepted: much older stamp, but final":      {lastYear, lastYear + time.Hour, single().Document().With("F"), true},
	} {
		log := logOf(t, at(c.logged, single().Document()))
		response := state.Answer{Game: logtest.Parse(t, at(c.response, c.document)), Arrived: now}
		if err := new(FeedValidator).Check(log, response); (err == nil) != c.accepted {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAnOldResponseDoesNotBringBackRetractedPlays(t *testing.T) {
	t.Parallel()
	now := time.Now()
	old := feedtest.NewScript(1).Single().Throw(1).Document()
	old.Stamp = now.Add(-time.Hour)
	corrected := feedtest.NewScript(1).Single().Document()
	corrected.Stamp = now

	log := logOf(t, old.JSON(), corrected.JSON())
	response := state.Answer{Game: logtest.Parse(t, old.JSON()), Arrived: now}
	if err := new(FeedValidator).Check(log, response); !errors.Is(err, errOlder) {
		t.Errorf("got %v", err)
	}
}
