package policy

import (
	"fmt"
	"slices"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// Outcome is what became of the runner on first on a play.
type Outcome int

// The paper's six outcomes, and Other for the plays where no lead is chosen.
const (
	PickedOff   Outcome = iota // PO+
	BackSafely                 // PO−
	Stole                      // SB+
	Caught                     // SB−
	Interrupted                // GI: he went, and the batter made it moot
	Stayed                     // NG
	Other

	outcomes = Other
)

var outcomeCodes = []string{"PO+", "PO-", "SB+", "SB-", "GI", "NG", "other"}

func (o Outcome) String() string { return outcomeCodes[o] }

// MarshalText writes the paper's code.
func (o Outcome) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads the paper's code.
func (o *Outcome) UnmarshalText(text []byte) error {
	*o = Outcome(slices.Index(outcomeCodes, string(text)))
	if *o < 0 {
		return fmt.Errorf("unknown outcome %q", text)
	}
	return nil
}

// Outcomes returns the outcomes that a play from s can have in the paper's game.
func (s Spot) Outcomes() []Outcome {
	return processKey{bases: state.OnFirst}.outcomes(s)
}

func (k processKey) outcomes(s Spot) []Outcome {
	if k.decides(s) {
		return []Outcome{PickedOff, BackSafely, Stole, Caught, Interrupted, Stayed}
	}
	return []Outcome{Other}
}

// Change is where a play leaves the inning. The runs and the end of the plate
// appearance are stated, not inferred from the spots as in the paper, whose
// formula scores a run for a balk at 0-0.
type Change struct {
	// To has three outs if the inning ended. Its disengagements are not used.
	To        Spot `json:"to"`
	Runs      int  `json:"runs,omitempty"`
	NewBatter bool `json:"new_batter,omitempty"`
	// Throw uses up a disengagement. Cleared resets them, and wins over Throw.
	Throw   bool `json:"throw,omitempty"`
	Cleared bool `json:"cleared,omitempty"`
	// Result is what the pitch did for the batter, in a model that has hitters.
	Result batting.Result `json:"result,omitempty"`
}

// Transition is a change and its probability.
type Transition struct {
	Change
	P float64 `json:"p"`
}

// Cell is what follows an outcome in a spot, pooled over disengagements. In a
// model that gives leads on first and third, those bases and first alone each
// have cells for the six outcomes, and one for Other that pools all six.
type Cell struct {
	From        Spot         `json:"from"`
	Outcome     Outcome      `json:"outcome"`
	Plays       int          `json:"plays"`
	Transitions []Transition `json:"next"`
}

// follow applies the disengagement limit to a change from a spot. It adds the
// balk only where the chance of a throw is modelled: plain frequencies hold the
// few real balks already, and would have pitchers throw a third time as freely as a first.
func (k processKey) follow(from Spot, c Change) (to Spot, runs int, balk bool) {
	to = c.To
	to.Disengagements = from.Disengagements
	switch {
	case c.Cleared || k.limit == state.NoLimit:
		to.Disengagements = 0
	case !c.Throw:
	case from.Disengagements < k.limit.Counted():
		to.Disengagements++
	case to.Outs == from.Outs && k.decides(from):
		bases, scored := to.Bases.Balk()
		to.Bases = bases
		to.Disengagements = 0
		return to, c.Runs + scored, true
	}
	return to, c.Runs, false
}
