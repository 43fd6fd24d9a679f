package broadcast

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"leadoff/internal/document"
	"leadoff/push/internal/freshness"
	"leadoff/state"
	"leadoff/state/store"
)

// outputVersion is the format of a stored output.
const outputVersion = 1

var (
	// ErrNotFound means that no output has the name.
	ErrNotFound = errors.New("no such output")
	// ErrTaken means that an output has had a take since the one that a change names.
	ErrTaken = errors.New("the output has had another take")
)

var outputKind = document.Kind[Output]{
	Singular:    "output",
	Plural:      "outputs",
	Version:     outputVersion,
	Limit:       200,
	ErrNotFound: ErrNotFound,
	StoredName:  storedName,
	New:         NewOutput,
}

// OutputsIn returns the outputs in a store. Their names ignore case.
func OutputsIn(logs store.Store) document.Collection[Output] {
	return document.NewCollection(logs, outputKind)
}

// Air is whether the operator wants the graphic shown. Stale advice is never shown.
type Air string

// The settings of Air.
const (
	// Auto comes in with advice, and leaves without it.
	Auto Air = "auto"
	// In shows any current figure, even without advice.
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
	// Item is the id of a note or a cue, which In then shows in place of the advice. Setting Air clears it.
	Item string `json:"item,omitempty"`
	// Takes counts the times that Air has been set, even to what it was. When
	// it changes, a graphic forgets what its own playout system last told it.
	Takes int   `json:"takes"`
	Delay Delay `json:"delay"`
	Look
}

func (o *Output) showsItem() bool { return o.Air == In && o.Item != "" }

// Delay is written in seconds, as "90s".
type Delay time.Duration

// MarshalText implements encoding.TextMarshaler.
func (d Delay) MarshalText() ([]byte, error) {
	return fmt.Append(nil, strconv.FormatFloat(time.Duration(d).Seconds(), 'f', -1, 64), "s"), nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (d *Delay) UnmarshalText(text []byte) error {
	parsed, err := freshness.ParseDelay(string(text))
	if err != nil {
		return err
	}
	*d = Delay(parsed)
	return nil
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

// NewOutput returns an output that follows nothing yet. It is off air, since a graphic must not put itself on.
func NewOutput(name string) Output {
	return Output{
		Version: outputVersion,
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

// storedName returns a name as it is stored, which is in lower case.
func storedName(name string) (string, error) {
	lower := strings.ToLower(name)
	if !validName.MatchString(lower) {
		return "", refuse("An output's name must have 1 to 40 letters, digits, hyphens and underscores; got %.50q.", name)
	}
	return lower, nil
}

func refuse(format string, args ...any) error {
	return state.Refusal(fmt.Sprintf(format, args...))
}
