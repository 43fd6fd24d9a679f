package plan

import (
	"fmt"

	"leadoff/policy"
	"leadoff/state"
)

// Count is the balls and strikes.
type Count struct {
	Balls   int
	Strikes int
}

// counts are all twelve.
var counts = []Count{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {2, 0}, {2, 1}, {2, 2}, {3, 0}, {3, 1}, {3, 2}}

func (c Count) String() string { return fmt.Sprintf("%d-%d", c.Balls, c.Strikes) }

// in returns a situation at this count.
func (c Count) in(s state.Situation) state.Situation {
	s.SetCount(c.Balls, c.Strikes)
	return s
}

func (c Count) of(table policy.ByCount) int { return table[c.Balls][c.Strikes] }
