package journal

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

func replay(t *testing.T, frames iter.Seq2[*state.Game, error]) []store.Entry {
	t.Helper()
	log, err := New(logtest.Models(t), policy.Auto).Replay(frames)
	if err != nil {
		t.Fatal(err)
	}
	return log
}

func logOf(t *testing.T, documents ...[]byte) []store.Entry {
	t.Helper()
	return replay(t, logtest.Frames(documents...))
}

// leadoffMan returns a move of the first batter to a base, or "out".
func leadoffMan(to string) feedtest.Move { return feedtest.Move{Runner: 101, To: to} }

// Each case follows entries 1 and 2: play ball, and a single.
func TestWhatEachDocumentAddsToTheLog(t *testing.T) {
	t.Parallel()
	single := func() *feedtest.Script { return feedtest.NewScript(1).Single() }
	doc := func(s *feedtest.Script) []byte { return s.Document().JSON() }
	status := func(s *feedtest.Script, code string) []byte { return s.Document().With(code).JSON() }
	before2023 := single()
	before2023.Season = 2022
	stole := func() *feedtest.Script { return single().Pitches("B").Action("stolen_base_2b", leadoffMan("2B")) }

	for name, c := range map[string]struct {
		documents [][]byte
		want      []string
	}{
		"a repeated document, nothing": {
			documents: [][]byte{doc(single()), doc(single())},
		},
		"a pickoff that turns out to be a caught stealing too, the play again": {
			documents: [][]byte{
				doc(single().Throw(1).Action("pickoff_1b", leadoffMan("out"))),
				doc(single().Throw(1).Action("pickoff_caught_stealing_2b", leadoffMan("out"))),
			},
			want: []string{"--- o1 0-0 d0 disengagement", "--- o1 0-0 d0"},
		},
		"a caught stealing that turns out to be only a pickoff, a correction": {
			documents: [][]byte{
				doc(single().Throw(1).Action("pickoff_caught_stealing_2b", leadoffMan("out"))),
				doc(single().Throw(1).Action("pickoff_1b", leadoffMan("out"))),
			},
			want: []string{"--- o1 0-0 d0 disengagement", "--- o1 0-0 d0 disengagement retracts[3]"},
		},
		"a two-strike foul, nothing": {
			documents: [][]byte{doc(single().Pitches("CCF")), doc(single().Pitches("CCFF"))},
			want:      []string{"1-- o0 0-1 d0 lead", "1-- o0 0-2 d0 lead"},
		},
		"new wording, nothing": {
			documents: [][]byte{
				doc(single()),
				bytes.ReplaceAll(doc(single()), []byte(`"Batter: 1B"`), []byte(`"A sharp single","isOut":false`)),
			},
		},
		"a missed poll, all of it": {
			documents: [][]byte{doc(single().Throw(1).Throw(2))},
			want: []string{
				"1-- o0 0-0 d1 lead disengagement",
				"1-- o0 0-0 d2 lead disengagement last_free_throw",
			},
		},
		"a pitch with its steal, one entry": {
			documents: [][]byte{doc(stole())},
			want:      []string{"-2- o0 1-0 d0"},
		},
		"a steal that comes late, no correction": {
			documents: [][]byte{doc(single().Pitches("B")), doc(stole().Pitches("C"))},
			want:      []string{"1-- o0 1-0 d0 lead", "-2- o0 1-0 d0", "-2- o0 1-1 d0"},
		},
		"a pickoff that comes late, one alert": {
			documents: [][]byte{
				doc(single().Throw(1)),
				doc(single().Throw(1).Action("pickoff_1b", leadoffMan("out"))),
			},
			want: []string{"1-- o0 0-0 d1 lead disengagement", "--- o1 0-0 d0"},
		},
		"a ball in play clears the advice": {
			documents: [][]byte{
				doc(single().Pitches("X")),
				doc(single().Pitches("X")),
				doc(single().Outs(1)),
			},
			want: []string{"play_in_progress", "1-- o1 0-0 d0 lead"},
		},
		"a pinch runner is a new runner": {
			documents: [][]byte{doc(single()), doc(single().Substitute(112, "12", 101))},
			want:      []string{"1-- o0 0-0 d0 lead runner_on_first"},
		},
		"a review withholds advice": {
			documents: [][]byte{status(single(), "MC"), status(single(), "MC"), doc(single())},
			want:      []string{"1-- o0 0-0 d0 review", "1-- o0 0-0 d0 lead"},
		},
		"an unknown status withholds advice": {
			documents: [][]byte{doc(single()), status(single().Pitches("B"), "ZZ")},
			want:      []string{"1-- o0 1-0 d0 unknown"},
		},
		"an overturned call is corrected": {
			documents: [][]byte{
				doc(single().Pitches("B").Action("caught_stealing_2b", leadoffMan("out"))),
				doc(stole()),
				doc(stole()),
			},
			want: []string{"--- o1 1-0 d0", "-2- o0 1-0 d0 retracts[3]"},
		},
		"a ball that becomes a strike is corrected": {
			documents: [][]byte{doc(single().Pitches("BB")), doc(single().Pitches("CB"))},
			want: []string{
				"1-- o0 1-0 d0 lead",
				"1-- o0 2-0 d0 lead",
				"1-- o0 0-1 d0 lead retracts[3 4]",
				"1-- o0 1-1 d0 lead",
			},
		},
		"a play that is removed is retracted": {
			documents: [][]byte{doc(single().Throw(1)), doc(single())},
			want:      []string{"1-- o0 0-0 d1 lead disengagement", "1-- o0 0-0 d0 lead retracts[3]"},
		},
		"an old play rescored, then the current situation again": {
			documents: [][]byte{
				doc(stole().Outs(1)),
				doc(single().Pitches("B").Action("wild_pitch", leadoffMan("2B")).Outs(1)),
			},
			want: []string{
				"-2- o0 1-0 d0",
				"-2- o1 0-0 d0",
				"-2- o0 1-0 d0 retracts[3]",
				"-2- o1 0-0 d0",
			},
		},
		"a document that has lost its plays is ignored": {
			documents: [][]byte{doc(single()), doc(feedtest.NewScript(1))},
		},
		"a warm-up before play resumes retracts nothing": {
			documents: [][]byte{status(single(), "TR"), status(single(), "PW"), status(feedtest.NewScript(1), "PW"), doc(single())},
			want:      []string{"1-- o0 0-0 d0 suspended", "1-- o0 0-0 d0 scheduled", "not_started scheduled", "1-- o0 0-0 d0 lead"},
		},
		"a forfeit is final": {
			documents: [][]byte{status(single(), "Q")},
			want:      []string{"game_over final"},
		},
		"a game that was not over after all is corrected": {
			documents: [][]byte{status(single(), "O"), doc(single())},
			want:      []string{"game_over final", "1-- o0 0-0 d0 lead retracts[3]"},
		},
		"a postponement retracts nothing": {
			documents: [][]byte{doc(single()), status(feedtest.NewScript(1), "DR")},
			want:      []string{"not_played postponed"},
		},
		"a throw under no limit is still logged": {
			documents: [][]byte{doc(before2023.Throw(0))},
			want:      []string{"1-- o0 0-0 d0 lead disengagement"},
		},
	} {
		var got []string
		for _, entry := range logOf(t, c.documents...)[2:] {
			got = append(got, logtest.Summary(entry.Update))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, c.want)
		}
	}
}

func TestAnOverturnedLastOutReopensTheGame(t *testing.T) {
	t.Parallel()
	ninth := func() *feedtest.Script { return feedtest.NewScript(1).Pitches("X").Result("score").Outs(53) }
	log := logOf(t, ninth().Outs(1).Document().JSON(), ninth().Single().Document().JSON())

	over := log[len(log)-2]
	if over.NoAdvice != state.GameOver {
		t.Errorf("the last out gives %s", logtest.Summary(over.Update))
	}
	last := log[len(log)-1]
	want := fmt.Sprintf("1-- o2 0-0 d0 lead runner_on_first retracts[%d]", over.Seq)
	if got := logtest.Summary(last.Update); got != want {
		t.Fatalf("overturning it gives %s, want %s", got, want)
	}
	if last.Advice.Objective != state.Wins || !strings.HasPrefix(last.Caption, "Correction: Batter: 1B. The best lead for Player") {
		t.Errorf("playing for %s, the caption is %q", last.Advice.Objective, last.Caption)
	}
}

func TestAGameThatIsGivenItsTimeIsLoggedAgain(t *testing.T) {
	t.Parallel()
	timeSet := feedtest.NewScript(1).Document().With("S").JSON()
	toBeSet := bytes.Replace(timeSet, []byte(`"statusCode"`), []byte(`"startTimeTBD":true,"statusCode"`), 1)
	log := logOf(t, toBeSet, toBeSet, timeSet, timeSet)
	if len(log) != 2 || !log[0].Info.StartTBD || log[1].Info.StartTBD {
		t.Errorf("the log is %+v", log)
	}
}
