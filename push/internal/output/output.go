// Package output keeps broadcast outputs. An output is a lasting address for a
// graphic: what it follows, whether it is on air, its delay and its look.
package output

import (
	"fmt"
	"regexp"
	"strings"

	"leadoff/state"
)

// Version is the format of a stored output.
const Version = 1

// Air is the operator's say in whether the graphic shows. Stale advice never does.
type Air string

// The settings of Air.
const (
	// Auto comes in with advice, and leaves without it.
	Auto Air = "auto"
	// In shows whatever there is that is true.
	In  Air = "in"
	Out Air = "out"
)

// Steals is where the steal call goes.
type Steals string

// The places for the steal call.
const (
	UnderTheLead Steals = "lead"
	// ForEveryBase also brings the graphic in for a runner who has no lead to choose.
	ForEveryBase Steals = "all"
	// AsHeadline is for every base too.
	AsHeadline Steals = "headline"
	Never      Steals = "none"
)

// Output is what is stored, and what the routes give.
type Output struct {
	Version int    `json:"version"`
	Name    string `json:"name"`
	// At most one of Game and Team is set.
	Game string `json:"game"`
	Team string `json:"team"`
	Air  Air    `json:"air"`
	// Takes counts the times that Air has been set, even to what it was. When
	// it changes, a graphic forgets what its own playout system last told it.
	Takes int   `json:"takes"`
	Delay Delay `json:"delay"`
	Look
}

// Look is how the graphic is drawn. Colours are six hex digits.
type Look struct {
	Position   string  `json:"position"`
	Scale      float64 `json:"scale"`
	Background string  `json:"bg"`
	Foreground string  `json:"fg"`
	Accent     string  `json:"accent"`
	Steals     Steals  `json:"steals"`
	// Attempts has the graphic for after an attempt come in by itself, in Auto.
	Attempts bool `json:"attempts"`
}

// New returns an output that follows nothing yet. It is off air, since a graphic must not put itself on.
func New(name string) Output {
	return Output{
		Version: Version,
		Name:    name,
		Air:     Out,
		Look: Look{
			Position:   "bottom-left",
			Scale:      1,
			Background: "0e1c2f",
			Foreground: "ffffff",
			Accent:     "ffc53d",
			Steals:     UnderTheLead,
		},
	}
}

var validName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,39}$`)

// checkName returns a name as it is stored, which is in lower case.
func checkName(name string) (string, error) {
	lower := strings.ToLower(name)
	if !validName.MatchString(lower) {
		return "", refuse("An output's name has 1 to 40 letters, digits, hyphens and underscores, unlike %.50q.", name)
	}
	return lower, nil
}

func refuse(format string, args ...any) error {
	return state.Refusal(fmt.Sprintf(format, args...))
}
