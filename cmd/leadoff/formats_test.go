//go:build unix

package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/frozen"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/state/store"
)

// testdata/v1 holds what format version 1 stored for two made-up games. Those
// files never change: every later release must load them without loss.

func TestVersion1LogsAreServedUnchanged(t *testing.T) {
	t.Parallel()
	frozen.OnEachStore(t, func(t *testing.T, storeFlags ...string) {
		s := program.Start(t, append([]string{"demo"}, storeFlags...)...)
		for _, game := range frozen.Games {
			if s.Get("/v1/games/"+game+"/log") != frozen.Text(t, "v1", game+".jsonl") {
				t.Errorf("the log of game %s has changed", game)
			}
			lines := frozen.Lines(t, "v1", game+".jsonl")
			last := lines[len(lines)-1]
			if game == frozen.ScoredGame {
				// Its scorer left it in the middle of an inning.
				last = strings.TrimSuffix(last, "}") + `,"stale":true,"stale_reason":"scorer"}`
			}
			if !strings.Contains(s.Get("/v1/games"), last) {
				t.Errorf("the list lacks the last update of game %s", game)
			}
		}
	})
}

func TestVersion1ReportsKeepEveryField(t *testing.T) {
	t.Parallel()
	frozen.OnEachStore(t, func(t *testing.T, storeFlags ...string) {
		for _, game := range frozen.Games {
			report := program.Output(t, append([]string{"report", game, "--format", "jsonl"}, storeFlags...)...)
			got := linesByType(t, report)
			for lineType, want := range linesByType(t, frozen.Text(t, "v1", game+".report.jsonl")) {
				if place := firstDifference(got[lineType], want); place != "" {
					t.Errorf("game %s: the report differs at %s%s", game, lineType, place)
				}
			}
		}
	})
}

// linesByType decodes JSON Lines, and groups them so that a new type of line shifts no other.
func linesByType(t *testing.T, text string) map[string][]any {
	t.Helper()
	groups := map[string][]any{}
	for line := range strings.Lines(text) {
		lineType := must.Decode[struct{ Type string }](t, line).Type
		groups[lineType] = append(groups[lineType], must.Decode[any](t, line))
	}
	return groups
}

// firstDifference describes a place where two decoded JSON values differ, or
// returns "". An object in got may have more fields than the one in want.
func firstDifference(got, want any) string {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key := range want {
			value, present := object[key]
			if !present {
				return fmt.Sprintf(".%s: it is missing", key)
			}
			if place := firstDifference(value, want[key]); place != "" {
				return "." + key + place
			}
		}
	case []any:
		array, _ := got.([]any)
		if len(array) != len(want) {
			return fmt.Sprintf(": it has %d elements, want %d", len(array), len(want))
		}
		for i := range want {
			if place := firstDifference(array[i], want[i]); place != "" {
				return fmt.Sprintf("[%d]%s", i, place)
			}
		}
	default:
		if got != want {
			return fmt.Sprintf(": it is %v, want %v", got, want)
		}
	}
	return ""
}

func TestVersion1RecordingStillLoads(t *testing.T) {
	t.Parallel()
	const want = `"corrections":1,"totals":{"player":null,"pickoff_throws":1,"step_offs":0,"pickoffs":0,"steals":1,"caught_stealing":0,"balks":0,`
	report := program.Output(t, "report", frozen.Path("v1", "1.recording.gz"), "--format", "jsonl")
	if !strings.Contains(report, want) {
		t.Errorf("the report is\n%s", report)
	}
}

// scoreboard describes the game after an update. It omits the advice, which depends on the model.
func scoreboard(u store.Update) string {
	s := u.Situation
	if s == nil {
		return fmt.Sprintf("%s, %v", u.Status, u.Score)
	}
	people := []string{s.First.Name, s.Second.Name, s.Third.Name, s.Batter.Name, s.Pitcher.Name, s.Catcher.Name}
	return fmt.Sprintf("%s, %v, %s %d, %d out, %d-%d, %d disengagements, %q",
		u.Status, u.Score, s.Half, s.Inning, s.Outs, s.Balls, s.Strikes, s.Disengagements, people)
}

func TestVersion1TapsStillScoreTheSameGame(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "demo")
	log := frozen.Lines(t, "v1", frozen.ScoredGame+".jsonl")

	// The first line starts the game, and each of the others is a tap.
	request := "POST /v1/games"
	for i, body := range frozen.Lines(t, "v1", frozen.ScoredGame+".taps.jsonl") {
		response := s.Send(request, body)
		got := must.Decode[store.Update](t, response)
		want := must.Decode[store.Update](t, log[i])
		if scoreboard(got) != scoreboard(want) || !slices.Equal(got.Retracts, want.Retracts) {
			t.Fatalf("%s gives\n%s\nwant\n%s", body, response, log[i])
		}
		request = "POST /v1/games/" + got.Game + "/taps"
	}
}

// A scored game has no feed, so its log alone must be enough to undo every play.
func TestVersion1ScoredGameCanStillBeUndone(t *testing.T) {
	t.Parallel()
	log, err := store.ReadFile(frozen.Path("v1", frozen.ScoredGame+".jsonl"))
	must.Succeed(t, err)
	plays := slices.DeleteFunc(store.Standing(log), func(u *store.Update) bool { return u.Play == nil })

	frozen.OnEachStore(t, func(t *testing.T, storeFlags ...string) {
		s := program.Start(t, append([]string{"demo"}, storeFlags...)...)
		for _, want := range slices.Backward(plays[:len(plays)-1]) {
			response := s.Send("POST /v1/games/"+frozen.ScoredGame+"/taps", `{"action":"undo"}`)
			if got := must.Decode[store.Update](t, response); scoreboard(got) != scoreboard(*want) {
				t.Fatalf("undoing gives\n%s\nwant\n%s", response, scoreboard(*want))
			}
		}
	})
}
