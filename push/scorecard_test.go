package push_test

import (
	"fmt"
	"slices"
	"testing"

	"leadoff/internal/node"
)

func TestLineScore(t *testing.T) {
	t.Parallel()
	const (
		homer = `{"action":"home_run"}`
		out   = `{"action":"out"}`
		name  = `{"action":"name","role":"pitcher","name":"Lefty"}`
		end   = `{"action":"end"}`
	)
	side := []string{out, out, out}
	s := newSite(t, node.Config{})
	for _, c := range []struct {
		name string
		taps []string
		want string
	}{
		{"runs by inning", slices.Concat([]string{homer}, side, side, []string{homer, homer}), "[1 2] [0]"},
		{"a run undone", []string{homer, homer, `{"action":"undo"}`}, "[1] []"},
		{"a late start", []string{`{"action":"set","to":{"inning":3,"half":"bottom","away":4,"home":1}}`}, "[0 0 4] [0 0 1]"},
		{"a half that was not played", slices.Concat(side, []string{homer}, side, side, []string{name, end}), "[0 0] [1]"},
		{"an inning that was not played", slices.Concat(side, side, []string{end}), "[0] [0]"},
		{"a half that was cut short", slices.Concat(side, []string{out, end}), "[0] [0]"},
		{"a run limit", slices.Concat(side, []string{homer, `{"action":"end_half"}`, homer}), "[0 1] [1]"},
		{"runs taken away", slices.Concat([]string{homer, homer}, side, side, []string{homer, `{"action":"set","to":{"away":1}}`}), "[1 0] [0]"},
	} {
		var card struct{ Away, Home []int }
		s.getJSON("/v1/games/"+s.scored(c.taps...)+"/scorecard", &card)
		if got := fmt.Sprint(card.Away, card.Home); got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}
