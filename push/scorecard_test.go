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
		{"runs taken away", slices.Concat([]string{homer, homer}, side, side, []string{homer, `{"action":"set","to":{"away":1}}`}), "[1 0] [0]"},
	} {
		var card struct{ Away, Home []int }
		s.getJSON("/v1/games/"+s.scored(c.taps...)+"/scorecard", &card)
		if got := fmt.Sprint(card.Away, card.Home); got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}
