package retrosheet

import (
	"fmt"
	"math"
	"testing"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/slow"
	"leadoff/state"
)

func TestCorpusSeasonsAddUp(t *testing.T) {
	slow.Test(t)
	for season, want := range map[int]struct{ runs, plays int }{
		2022: {20817, 723216}, 2023: {22432, 726867}, 2024: {runs: 21343}, 2025: {runs: 21614},
	} {
		t.Run(fmt.Sprint(season), func(t *testing.T) {
			t.Parallel()
			runs, plays := 0, 0
			err := ReadZip(corpus.Path(t, fmt.Sprintf("retrosheet/%deve.zip", season)), nil, func(game *state.Game) error {
				for _, play := range game.Plays {
					runs += play.Runs()
					if play.Kind == state.Pitch || play.Kind == state.Pickoff {
						plays++
					}
				}
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%d runs, %d plays", runs, plays)
			if runs != want.runs {
				t.Errorf("%d runs, want %d", runs, want.runs)
			}
			if want.plays > 0 && math.Abs(float64(plays)/float64(want.plays)-1) > 0.001 {
				t.Errorf("%d plays, want %d within 0.1%%", plays, want.plays)
			}
		})
	}
}
