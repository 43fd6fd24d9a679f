package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/base/textfile"
	"leadoff/internal/journal"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/internal/testkit/must"
	"leadoff/policy"
	"leadoff/policy/fit"
	"leadoff/state"
	"leadoff/state/store"
)

func logOf(t *testing.T, documents ...[]byte) []store.Entry {
	t.Helper()
	log, err := journal.New(logtest.Models(t), policy.Auto).Replay(logtest.Frames(documents...))
	if err != nil {
		t.Fatal(err)
	}
	return log
}

func reportOf(t *testing.T, documents ...[]byte) *Report {
	t.Helper()
	return Reader{Model: logtest.Model(t)}.Read(logOf(t, documents...))
}

func move(runner int, to string) feedtest.Move { return feedtest.Move{Runner: runner, To: to} }

func TestNextEventsAndRetractions(t *testing.T) {
	t.Parallel()
	start := func() *feedtest.Script { return feedtest.NewScript(1).Single().Throw(1).Outs(1).Throw(1).Pitches("B") }
	wrong := start().Action("caught_stealing_2b", move(101, "out")).Single().Throw(1)
	right := start().Action("stolen_base_2b", move(101, "2B")).Single(move(101, "score")).Throw(1).Action("pickoff_1b", move(103, "out")).Single()
	r := reportOf(t, wrong.Document().JSON(), right.Document().JSON())

	var got []string
	for _, a := range r.alerts {
		got = append(got, fmt.Sprintf("%s %d: %s%s", a.Kind, a.Runner.ID, a.Next, map[bool]string{true: "retracted"}[a.Retracted]))
	}
	want := []string{
		"runner_on_first 101: steal", "disengagement 101: nothing", "disengagement 101: steal",
		"runner_on_first 103: retracted", "runner_on_first 103: pickoff", "disengagement 103: retracted", "disengagement 103: pickoff",
		"runner_on_first 104: ",
	}
	if !slices.Equal(got, want) {
		t.Errorf(" got %q\nwant %q", got, want)
	}
	if r.total.counts != (counts{Throws: 3, PickedOff: 1, Steals: 1}) || r.runners[0].Throws != 2 || r.pitchers[0].Throws != 3 || r.attempts[0].Call == nil {
		t.Errorf("totals %+v, runners %+v, attempts %+v", r.total, r.runners, r.attempts)
	}
	var page, lines bytes.Buffer
	must.Succeed(t, r.WriteHTML(&page, false))
	_, alerts, _ := strings.Cut(page.String(), `id="alerts"`)
	if strings.Count(alerts, ">Retracted<") != 2 || strings.Contains(page.String(), `href="/`) || strings.Contains(page.String(), "url(fonts") {
		t.Error("the page should stand alone, and mark two rows retracted")
	}
	if r.WriteJSONLines(&lines) != nil || strings.Count(lines.String(), `{"type":"alert"`) != len(want) {
		t.Errorf("the JSON Lines are\n%s", &lines)
	}
}

func TestGame778291EqualsItsRecording(t *testing.T) {
	t.Parallel()
	text, err := textfile.Read(corpus.Game(t, "778291"))
	var raw struct {
		LiveData struct {
			Plays struct {
				AllPlays []struct {
					PlayEvents []struct {
						Type    string
						Details struct {
							EventType   string
							FromCatcher bool
						}
					}
				}
			}
		}
	}
	if err != nil || json.Unmarshal(text, &raw) != nil {
		t.Fatal(err)
	}
	seen := map[string]int{}
	for _, atBat := range raw.LiveData.Plays.AllPlays {
		for _, e := range atBat.PlayEvents {
			if !e.Details.FromCatcher {
				seen[e.Type]++
				seen[e.Details.EventType]++
			}
		}
	}
	want := counts{Throws: seen["pickoff"], StepOffs: seen["stepoff"], Steals: seen["stolen_base_2b"] + seen["stolen_base_3b"], Balks: seen["forced_balk"]}
	r := reportOf(t, text)
	for _, a := range r.attempts {
		if a.Worth != nil && a.Worth.WinsAdded != a.WinAdded {
			t.Errorf("entry %d is valued at %+v, and its log says %v", a.Seq, a.Worth, a.WinAdded)
		}
	}
	if r.total.counts != want || min(want.Throws, want.StepOffs, want.Steals, want.Balks) == 0 {
		t.Errorf("got %+v, want %+v", r.total, want)
	}
	if len(r.attempts) != want.Steals || !slices.IsSortedFunc(r.rankedAttempts(), func(a, b attempt) int { return cmp.Compare(b.WinAdded, a.WinAdded) }) {
		t.Errorf("the attempts are %+v", r.attempts)
	}
}

func TestValidationPage(t *testing.T) {
	t.Parallel()
	bins := []fit.Bin{{Count: 9, Predicted: 0.2, Observed: 0.25, Error: 0.02}, {Count: 9, Predicted: 0.8, Observed: 0.7}}
	scores := []fit.ComponentScore{{Explained: 0.0123, AveragePlayers: 0.02, Calibration: bins}, {Component: policy.PickoffSuccess}}
	var page bytes.Buffer
	forecasts := []fit.ForecastScore{{Name: "throws", Slices: []fit.Slice{{Name: "All plays", Close: true}, {Name: "Full count", Real: 397}}}}
	next := &fit.NextSeason{Components: scores, Wins: bins, Steals: map[state.Verdict]fit.Bin{state.Go: bins[0]}, Forecasts: forecasts}
	err := WriteValidation(&page, &fit.Validation{Components: scores, NextSeason: next, StealSlope: &fit.StealSlope{Measured: 0.15, Error: 0.02}})
	if text := page.String(); strings.Count(text, `"badge">off<`) != 1 || !strings.Contains(text, "<b>397</b>") || !strings.Contains(text, "0.15 ±0.02") {
		t.Error("want the slices, with one of them off, and the steal's slope")
	}
	if text := page.String(); err != nil || strings.Count(text, "<circle") != 6 || strings.Contains(text, `="NaN`) || !strings.Contains(text, "1.23%") || !strings.Contains(text, `"badge">no<`) {
		t.Errorf("got %v and %d circles", err, strings.Count(text, "<circle"))
	}
}
