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

// ParseHand reads "L", "R" or "S" in either case, or the whole word. Retrosheet's
// "B", for both, is Switch, and "" is the zero Hand.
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
		return "", fmt.Errorf("hand %.20q: want L, R or S", text)
	}
}

// Hands are how one player throws and bats.
type Hands struct {
	Throws Hand `json:"throws,omitempty"`
	Bats   Hand `json:"bats,omitempty"`
}

// WithHands returns s with its pitcher's and its batter's hands, as far as the game's source gives them.
func (g *Game) WithHands(s Situation) Situation {
	s.Throws = cmp.Or(g.Hands[s.Pitcher.ID].Throws, s.Throws)
	s.Bats = cmp.Or(g.Hands[s.Batter.ID].Bats, s.Bats)
	return s
}
