package state

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func battingOrder(length int) []Player {
	order := make([]Player, length)
	for i := range order {
		order[i] = Player{ID: i + 1, Name: fmt.Sprint("Hitter ", i+1)}
	}
	return order
}

func TestLineupsOfAnyLengthWrapAround(t *testing.T) {
	t.Parallel()
	for length, want := range map[int]string{1: "1 1 1 1 1 1 1 1", 5: "1 2 3 4 5 1 2 3", 9: "1 2 3 4 5 6 7 8", 12: "1 2 3 4 5 6 7 8"} {
		var ids []string
		for _, hitter := range LineupAfter(battingOrder(length), length-1).Hitters() {
			ids = append(ids, fmt.Sprint(hitter.ID))
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("after the last of %d come %s, want %s", length, got, want)
		}
	}
}

func TestNextUpFollowsTheOrder(t *testing.T) {
	t.Parallel()
	for _, length := range []int{1, 4, 8, 9} {
		order := battingOrder(length)
		s := Situation{Batter: order[0], OnDeck: LineupAfter(order, 0), Balls: 2, Bats: Left}
		for turn := 1; turn <= 12; turn++ {
			s = s.NextUp()
			if want := (Situation{Batter: order[turn%length], OnDeck: LineupAfter(order, turn)}); s != want {
				t.Fatalf("turn %d of an order of %d: %v then %v", turn, length, s.Batter, s.OnDeck.Hitters())
			}
		}
	}

	two := battingOrder(2)
	if next := (Situation{OnDeck: NewLineup(two...)}).NextUp(); next.Batter != two[0] || next.OnDeck != NewLineup(two[1]) {
		t.Errorf("a partial lineup wrapped around: %v", next.OnDeck.Hitters())
	}
}

func TestLineupsAsJSON(t *testing.T) {
	t.Parallel()
	s := Situation{OnDeck: NewLineup(Player{}, Player{ID: 2, Name: "B"})}
	text, err := json.Marshal(s)
	if err != nil || !strings.Contains(string(text), `"on_deck":[null,{"id":2,"name":"B"}]`) {
		t.Fatalf("got %s, %v", text, err)
	}
	var read Situation
	if err := json.Unmarshal(text, &read); err != nil || read != s {
		t.Errorf("it comes back as %+v, %v", read, err)
	}
	if text, _ := json.Marshal(Situation{OnDeck: NewLineup(Player{})}); strings.Contains(string(text), "on_deck") {
		t.Errorf("an unknown lineup is written: %s", text)
	}
}
