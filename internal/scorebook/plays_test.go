package scorebook

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"leadoff/state"
	"leadoff/state/store"
)

// board returns an update's half, bases, outs and score as text.
func board(u store.Update) string {
	s := u.Situation
	if s == nil {
		return fmt.Sprintf("%s %d-%d", u.Status, u.Score.Away, u.Score.Home)
	}
	return fmt.Sprintf("%s %s o%d %d-%d", s.Half, s.Bases(), s.Outs, s.Score.Away, s.Score.Home)
}

func wantRefusal(t *testing.T, err error, words string) {
	t.Helper()
	if refusal, ok := errors.AsType[state.Refusal](err); !ok || !strings.Contains(string(refusal), words) {
		t.Errorf("got %v, want a refusal with %q", err, words)
	}
}

const (
	loaded        = "walk walk walk "
	firstAndThird = "triple walk "
	threeOuts     = "out out out "
)

func TestPlays(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for taps, want := range map[string]string{
		"walk fielders_choice":                       "top 1-- o1 0-0",
		loaded + "fielders_choice:3":                 "top 123 o1 0-0",
		loaded + "fielders_choice:1":                 "top 1-3 o1 1-0",
		"double fielders_choice:2":                   "top 1-- o1 0-0",
		"walk fielders_choice/1=2":                   "top 12- o0 0-0",
		firstAndThird + "fielders_choice:1":          "top 1-3 o1 0-0",
		loaded + "double_play:1":                     "top --3 o2 1-0",
		loaded + "double_play:3":                     "top -23 o2 0-0",
		loaded + "double_play:1/0=1/2=out":           "top 1-- o2 1-0",
		"walk walk double_play:1/2=out":              "bottom --- o0 0-0",
		"double error":                               "top 1-3 o0 0-0",
		"double error/0=2/2=home":                    "top -2- o0 1-0",
		"double hit_by_pitch":                        "top 12- o0 0-0",
		loaded + "hit_by_pitch":                      "top 123 o0 1-0",
		"walk sacrifice":                             "top -2- o1 0-0",
		firstAndThird + "sacrifice/1=1":              "top 1-- o1 1-0",
		"walk double single/2=2/3=home":              "top 12- o0 1-0",
		"strike strike strike/0=1":                   "top 1-- o0 0-0",
		"walk ball/1=2":                              "top -2- o0 0-0",
		"walk throw/1=3":                             "top --3 o0 0-0",
		"walk double wild_pitch":                     "top --3 o0 1-0",
		"walk ball passed_ball/1=3":                  "top --3 o0 0-0",
		"dropped_third_strike":                       "top 1-- o0 0-0",
		"out out " + loaded + "dropped_third_strike": "top 123 o2 1-0",
		loaded + "interference":                      "top 123 o0 1-0",
		"walk picked_off_going":                      "top --- o1 0-0",
		"walk caught_but_safe":                       "top -2- o0 0-0",
		"walk end_half":                              "bottom --- o0 0-0",
		"home_run end_half end_half":                 "final 1-0",
		"walk caught_stealing/1=2":                   "top -2- o0 0-0",
		threeOuts + loaded + "double":                "final 0-1",
		threeOuts + loaded + "home_run":              "final 0-4",
		threeOuts + "out out " + loaded + "error":    "final 0-1",
	} {
		if last, err := score(t, book, state.Setup{Innings: 1}, taps); err != nil || board(last.Update) != want {
			t.Errorf("%s: got %q, %v; want %q", taps, board(last.Update), err, want)
		}
	}
}

func TestARunOnTheThirdOut(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for taps, runs := range map[string]int{
		"out out " + loaded + "fielders_choice:1":                   0,
		"out out " + loaded + "fielders_choice:2/3=home":            0,
		"out out " + firstAndThird + "fielders_choice/1=out/3=home": 0,
		"out " + loaded + "double_play:1/3=home":                    0,
		"out out triple out/3=home":                                 0,
		"out out triple sacrifice":                                  0,
		"out out triple strikeout/3=home":                           0,
		"out out " + firstAndThird + "single/1=out":                 0,
		"out out " + loaded + "single/1=out":                        0,
		"out out " + loaded + "error/1=out":                         0,
		"out out triple fielders_choice/0=out/3=home":               0,
		"out walk double double_play:2/3=home":                      0,
		"out out " + loaded + "dropped_third_strike/0=out":          0,

		// These third outs are tags, made after the run.
		"out out " + firstAndThird + "single/1=out/3=home":      1,
		"out out " + loaded + "single/1=out/tag":                1,
		"out out " + loaded + "walk/2=out":                      1,
		"out out " + loaded + "hit_by_pitch/1=out":              1,
		"out walk double double_play:2/3=home/tag":              1,
		"out out triple single/0=out":                           1,
		"out out walk double fielders_choice:2/3=home":          1,
		"out " + firstAndThird + "sacrifice/1=out/3=home":       1,
		"out " + firstAndThird + "double_play:1/3=home/tag":     1,
		"out out " + firstAndThird + "caught_stealing:1/3=home": 1,
	} {
		last, err := score(t, book, state.Setup{}, taps)
		if want := fmt.Sprintf("bottom --- o0 %d-0", runs); err != nil || board(last.Update) != want {
			t.Errorf("%s: got %q, %v; want %q", taps, board(last.Update), err, want)
		}
	}
}

func TestImpossiblePlays(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for taps, want := range map[string]string{
		"fielders_choice":             "Nobody is on base",
		"sacrifice":                   "bases empty",
		"walk double_play:2":          "no runner on second",
		"out out walk double_play":    "with two outs",
		"walk double_play:1/0=1":      "needs two outs",
		"out out walk out/1=out":      "4 outs",
		"single/2=3":                  "no runner on second",
		"walk single/1=4":             `got "4"`,
		"double single/2=1":           "cannot go back",
		"walk single/1=1":             "Move him first",
		"walk walk single/1=3":        "cannot both end on third",
		"walk walk single/1=home/2=3": "cannot pass",
		"walk dropped_third_strike":   "under two outs",
		"wild_pitch":                  "Nobody is on base",
		"ball/0=1":                    "still up",
		"set":                         "Say what to set",
		"pick":                        "away or home",
		"remove":                      "which play",
	} {
		_, err := score(t, book, state.Setup{}, taps)
		wantRefusal(t, err, want)
	}
}

func TestAPlaysTextMentionsOnlyUnusualMoves(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for taps, want := range map[string]string{
		"walk single/0=1/1=2":                     "Owls batter 2 hits a single.",
		"walk single/1=3":                         "Owls batter 2 hits a single. Owls batter 1 to third.",
		"walk walk double_play/0=out/1=out/2=out": "Owls batter 3 hits into a triple play. Owls batter 1 is out. Owls batter 2 is out.",
		"triple wild_pitch":                       "Wild pitch. Owls batter 1 scores.",
		"walk picked_off/1=2":                     "Throw to first. Owls batter 1 to second.",
		"dropped_third_strike/0=out":              "Owls batter 1 strikes out.",
		"out end_half":                            "The half-inning ends with 1 out.",
		"triple sacrifice":                        "Owls batter 2 sacrifices. Owls batter 1 scores.",
		"out out " + loaded + "fielders_choice":   "Owls batter 6 reaches on a fielder's choice. Owls batter 5 is out. No run counts on that third out.",
	} {
		if last, err := score(t, book, state.Setup{}, taps); err != nil || last.Play.Text != want {
			t.Errorf("%s: got %q, %v", taps, last.Play.Text, err)
		}
	}
}

func TestARunnerWhoIsSafeIsNotRecordedAsOut(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	safeOnError := []state.Event{{Kind: state.CaughtStealing, SafeOnError: true}}
	for tap, want := range map[string][]state.Event{
		"caught_stealing":      {{Kind: state.CaughtStealing}},
		"caught_stealing/1=2":  safeOnError,
		"caught_stealing/1=1":  safeOnError,
		"caught_but_safe":      safeOnError,
		"picked_off_going/1=2": safeOnError,
		"picked_off_going":     {{Kind: state.PickedOff, Going: true}},
		"picked_off":           {{Kind: state.PickedOff}},
		"picked_off/1=2":       nil,
		"picked_off/1=1":       nil,
	} {
		last, err := score(t, book, state.Setup{}, "walk "+tap)
		sameResult := func(a, b state.Event) bool {
			return a.Kind == b.Kind && a.Going == b.Going && a.SafeOnError == b.SafeOnError
		}
		if err != nil || !slices.EqualFunc(last.Play.Events, want, sameResult) {
			t.Errorf("%s: got %+v, %v", tap, last.Play.Events, err)
		}
	}
}

// MLB's feed keeps the count when one runner is out and another advances, as in at-bat 4 of game 778432.
func TestADoubleStealCountsTheSameHoweverItIsEntered(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for taps, want := range map[string]int{
		"steal:2/1=out":                  1,
		"steal:2 caught_stealing:1":      1,
		"caught_stealing:2/1=2":          1,
		"caught_stealing:2 steal:1":      1,
		"caught_stealing:2 advance:1":    1,
		"picked_off_going:2/1=2":         2,
		"picked_off_going:2 advance:1":   2,
		"steal:2 steal:1":                0,
		"caught_stealing:2 ball steal:1": 0,
		"caught_stealing:1 steal:2":      1,
	} {
		if last, err := score(t, book, state.Setup{}, "walk walk throw "+taps); err != nil || last.Situation.Disengagements != want {
			t.Errorf("%s: got %+v, %v; want %d disengagements", taps, last.Situation, err, want)
		}
	}
}

func TestAHalfThatEndsEarlyLeadsToTheNext(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for _, end := range []state.Tap{{Action: "end_half"}, {Action: "set", To: state.Setting{Half: state.Top}}} {
		last, _ := score(t, book, state.Setup{}, threeOuts+"home_run ball")
		g := &game{t: t, book: book, Entry: last}
		if g.tap(end); g.Situation.Inning != 2 || board(g.Update) != "top --- o0 0-1" {
			t.Errorf("%s leads to %+v", end.Action, g.Situation)
		}
		if g.tap(out, out, out); g.Situation.Batter.Name != "Hens batter 2" {
			t.Errorf("after %s, %s leads off", end.Action, g.Situation.Batter.Name)
		}
	}

	// With nothing scored, the scorer is only correcting the half.
	g := start(t, book, "Owls", "Hens")
	g.tap(state.Tap{Action: "set", To: state.Setting{Half: state.Bottom}}, state.Tap{Action: "set", To: state.Setting{Half: state.Top}})
	if g.Situation.Inning != 1 {
		t.Errorf("got inning %d", g.Situation.Inning)
	}
}
