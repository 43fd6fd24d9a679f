package statsapi

import (
	"encoding/json"
	"fmt"
	"io"

	"leadoff/state"
)

type traceLine struct {
	AtBat          int        `json:"at_bat"`
	Event          int        `json:"event"`
	Kind           state.Kind `json:"kind"`
	Inning         int        `json:"inning"`
	Half           state.Half `json:"half"`
	Outs           int        `json:"outs"`
	Balls          int        `json:"balls"`
	Strikes        int        `json:"strikes"`
	Disengagements int        `json:"disengagements"`
	First          *int       `json:"first"`
	Second         *int       `json:"second"`
	Third          *int       `json:"third"`
	Pitcher        *int       `json:"pitcher"`
	Catcher        *int       `json:"catcher"`
}

// WriteTrace writes a JSON line with the situation before each pitch, pickoff
// throw and step-off, numbered as the game's document numbers them.
func WriteTrace(w io.Writer, game *state.Game) error {
	id := func(p state.Player) *int {
		if p.IsZero() {
			return nil
		}
		return &p.ID
	}
	out := json.NewEncoder(w)
	for _, play := range game.Plays {
		if play.Kind != state.Pitch && !play.Kind.Disengages() {
			continue
		}
		s := play.Before
		line := traceLine{
			AtBat:          play.AtBat,
			Event:          play.Index,
			Kind:           play.Kind,
			Inning:         s.Inning,
			Half:           s.Half,
			Outs:           s.Outs,
			Balls:          s.Balls,
			Strikes:        s.Strikes,
			Disengagements: s.Disengagements,
			First:          id(s.First),
			Second:         id(s.Second),
			Third:          id(s.Third),
			Pitcher:        id(s.Pitcher),
			Catcher:        id(s.Catcher),
		}
		if err := out.Encode(line); err != nil {
			return fmt.Errorf("write trace: %w", err)
		}
	}
	return nil
}
