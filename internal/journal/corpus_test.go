package journal

import (
	"encoding/json"
	"slices"
	"testing"

	"leadoff/feed/recording"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/internal/testkit/slow"
	"leadoff/internal/testkit/virtualtime"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// summarise returns each play's final situation and advice, and the number of disengagement alerts.
func summarise(log []store.Entry) (lines []string, alerts int) {
	var last state.Key
	for _, u := range store.Standing(log) {
		text, _ := json.Marshal([]any{u.Status, u.Situation, u.Counsel})
		if u.Play != nil && u.Play.Key == last && lines != nil {
			lines = lines[:len(lines)-1]
		} else if u.Play != nil {
			last = u.Play.Key
		}
		lines = append(lines, string(text))
		for _, alert := range u.Alerts {
			if alert.Kind == store.Disengagement {
				alerts++
			}
		}
	}
	return slices.Compact(lines), alerts
}

// These are the games that are odd in some way: substitutions mid-count, a lost
// count, a balk, extra innings, a walk-off, rain, no limit.
func TestCorpusEventByEventLeavesTheSameLogAsOneResponse(t *testing.T) {
	for i, pk := range []string{"778291", "778545", "778349", "778324", "778541", "778376", "778370", "778396", "778432", "715720", "823563"} {
		t.Run(pk, func(t *testing.T) {
			if i > 0 {
				// The first game also runs under -short.
				slow.Test(t)
			}
			t.Parallel()
			var documents [][]byte
			for _, document := range feedtest.Reveal(t, corpus.Game(t, pk)) {
				documents = append(documents, document.JSON())
			}
			live := logOf(t, documents...)
			got, gotAlerts := summarise(live)
			want, wantAlerts := summarise(logOf(t, documents[len(documents)-1]))
			if !slices.Equal(got, want) || gotAlerts != wantAlerts || len(store.Retracted(live)) > 0 {
				t.Errorf("%d entries and %d alerts, want %d and %d; retracted %v", len(got), gotAlerts, len(want), wantAlerts, store.Retracted(live))
			}
		})
	}
}

func TestCorpusLogsHoldEverySituationAndEveryThrow(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	for _, path := range corpus.Glob(t, "statsapi/finals/*") {
		game, err := recording.Game(path, 0)
		if err != nil {
			t.Fatal(err)
		}
		log := replay(t, func(yield func(*state.Game, error) bool) { yield(game, nil) })
		rest := log
		for _, play := range game.Plays {
			i := slices.IndexFunc(rest, func(e store.Entry) bool { return e.Situation != nil && *e.Situation == game.WithHands(play.Before) })
			if i < 0 {
				t.Fatalf("game %s: the situation before %v is not in the log", game.ID, play.Key)
			}
			rest = rest[i:]
			if play.Kind.Disengages() && !slices.ContainsFunc(rest, func(e store.Entry) bool { return e.Play != nil && e.Play.Key == play.Key }) {
				t.Errorf("game %s: the %s at %v is not in the log", game.ID, play.Kind, play.Key)
			}
		}
		if last := log[len(log)-1]; last.Status != state.Final || last.Score != game.Score() || compare(store.Standing(log), game) != nil {
			t.Errorf("game %s ends with %s, or is not settled", game.ID, last.JSON)
		}
	}
}

// The book is prepared whenever the batter or the pitcher changes. Here a substitution arrives
// with the play before it, sooner than in a real game, so those matchups are the ones that
// have to be solved.
func TestCorpusLiveAdviceIsALookUp(t *testing.T) {
	t.Parallel()
	game, err := recording.Game(corpus.Game(t, "778545"), 0)
	if err != nil {
		t.Fatal(err)
	}
	book := logtest.Model(t).Book(game.Rules, policy.Auto)
	// Virtual time skips the pauses between solves.
	virtualtime.Test(t, func(t *testing.T) {
		var preparedFor state.Situation
		situations, solved := 0, 0
		for i, play := range game.Plays {
			s := play.Settled()
			if s == nil {
				continue
			}
			before := book.Misses()
			if book.Advise(game.WithHands(*s)); book.Misses() > before {
				solved++
			}
			situations++
			if s.Batter != preparedFor.Batter || s.Pitcher != preparedFor.Pitcher {
				book.Prepare(t.Context(), game.Through(i+1))
				preparedFor = *s
			}
		}
		t.Logf("%d of %d situations had to be solved", solved, situations)
		if solved > situations/25 {
			t.Error("want at most 4%")
		}
	})
}
