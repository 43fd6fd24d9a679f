package state

import (
	"cmp"
	"fmt"
	"strings"
)

// Hand is the hand that a player throws with, or the side that he bats from.
// The zero Hand is unknown.
type Hand string

// The hands.
const (
	Left   Hand = "L"
	Right  Hand = "R"
	Switch Hand = "S"
)

// ParseHand parses "L", "R" or "S", or the whole word, ignoring case. Retrosheet's "B" (both)
// gives Switch, and "" gives the zero Hand.
func ParseHand(text string) (Hand, error) {
	switch strings.ToUpper(strings.TrimSpace(text)) {
	case "":
		return "", nil
	case "L", "LEFT":
		return Left, nil
	case "R", "RIGHT":
		return Right, nil
	case "S", "SWITCH", "B", "BOTH":
		return Switch, nil
	default:
		return "", fmt.Errorf("a hand must be L, R or S; got %.20q", text)
	}
}

// Hands are how one player throws and bats.
type Hands struct {
	Throws Hand `json:"throws,omitempty"`
	Bats   Hand `json:"bats,omitempty"`
}

// WithHands returns s with the pitcher's and the batter's hands filled in, where the game's source
// has them.
func (g *Game) WithHands(s Situation) Situation {
	s.Throws = cmp.Or(g.Hands[s.Pitcher.ID].Throws, s.Throws)
	s.Bats = cmp.Or(g.Hands[s.Batter.ID].Bats, s.Bats)
	return s
}
