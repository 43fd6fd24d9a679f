package broadcast

import (
	"encoding/json"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	minScale = 0.5
	maxScale = 2
	// maxIDLength is the store's limit on a game's id.
	maxIDLength = 64
	// maxItemLength has room for a game's id, and the digest that follows it.
	maxItemLength = 2 * maxIDLength
)

// Positions are the places on the screen that a graphic can take.
var Positions = []string{"bottom-left", "bottom-center", "bottom-right", "top-left", "top-center", "top-right"}

// StealPlaces are the values of Steals.
var StealPlaces = []Steals{UnderTheLead, ForEveryBase, AsHeadline, Never}

// Change holds the fields to set, as a request's JSON has them. Those left out, or null, stay.
type Change map[string]json.RawMessage

// Apply makes a change. After an error, which is a state.Refusal, the output is not to be used.
func (o *Output) Apply(change Change) error {
	texts := map[string]string{}
	for field, value := range change {
		// A button box may send a number as text, so every value is read as text.
		text := string(value)
		if text != "null" {
			_ = json.Unmarshal(value, &text)
			texts[field] = text
		}
	}
	if texts["game"] != "" && texts["team"] != "" {
		return refuse("An output follows a game or a team, not both.")
	}
	for _, field := range slices.Sorted(maps.Keys(texts)) {
		if err := o.set(field, texts[field]); err != nil {
			return err
		}
	}
	if _, taken := texts["air"]; taken {
		o.Takes++
	}
	return nil
}

// ApplyIfCurrent is Apply, but returns ErrTaken if the change has a number of takes that is not the output's.
// With that, an In that is held up on its way cannot undo the Out that followed it.
func (o *Output) ApplyIfCurrent(change Change) error {
	if takes, given := change["takes"]; given && string(takes) != strconv.Itoa(o.Takes) {
		return ErrTaken
	}
	return o.Apply(change)
}

// override applies an address's settings. A wrong look is ignored,
// but a wrong delay is an error: better no graphic than an early one.
func (o *Output) override(query url.Values) error {
	for _, field := range slices.Sorted(maps.Keys(query)) {
		text := query.Get(field)
		if scale, err := strconv.ParseFloat(text, 64); err == nil && field == "scale" {
			text = strconv.FormatFloat(min(max(scale, minScale), maxScale), 'f', -1, 64)
		}
		if err := o.set(field, text); err != nil && field == "delay" {
			return err
		}
	}
	return nil
}

// setters has a function for each field that can be set. One that refuses leaves the output as it was.
var setters = map[string]func(o *Output, text string) error{
	"game":     func(o *Output, text string) error { return follow(&o.Game, &o.Team, text) },
	"team":     func(o *Output, text string) error { return follow(&o.Team, &o.Game, strings.ToUpper(text)) },
	"air":      (*Output).setAir,
	"item":     (*Output).setItem,
	"delay":    func(o *Output, text string) error { return o.Delay.UnmarshalText([]byte(text)) },
	"position": func(o *Output, text string) error { return setChoice(&o.Position, "position", text, Positions) },
	"steals":   func(o *Output, text string) error { return setChoice(&o.Steals, "steals", text, StealPlaces) },
	"bg":       func(o *Output, text string) error { return setColour(&o.Background, "bg", text) },
	"fg":       func(o *Output, text string) error { return setColour(&o.Foreground, "fg", text) },
	"accent":   func(o *Output, text string) error { return setColour(&o.Accent, "accent", text) },
	"scale":    (*Output).setScale,
	"attempts": (*Output).setAttempts,
}

// readOnlyFields are ignored in a change, so that an output can be sent back as it was read.
var readOnlyFields = []string{"version", "name", "takes"}

func (o *Output) set(field, text string) error {
	if set, ok := setters[field]; ok {
		return set(o, strings.TrimSpace(text))
	}
	if slices.Contains(readOnlyFields, field) {
		return nil
	}
	return refuse("An output has no field %.20q.", field)
}

// follow sets one of the game and the team, and clears the other. It takes any id, because a graphic is set up before its game exists.
func follow(subject, other *string, text string) error {
	if len(text) > maxIDLength {
		return refuse("A game's id or a team's label must have at most %d characters.", maxIDLength)
	}
	*subject = text
	if text != "" {
		*other = ""
	}
	return nil
}

func setChoice[T ~string](setting *T, field, text string, choices []T) error {
	chosen := T(strings.ToLower(text))
	if !slices.Contains(choices, chosen) {
		return refuse("The %s must be one of %v; got %.20q.", field, choices, text)
	}
	*setting = chosen
	return nil
}

func (o *Output) setAir(text string) error {
	if err := setChoice(&o.Air, "air", text, []Air{Auto, In, Out}); err != nil {
		return err
	}
	// Fields are set in order of name, so an item that comes with the take is set after this.
	o.Item = ""
	return nil
}

// setItem takes any id. One that is not current is blank on air.
func (o *Output) setItem(text string) error {
	if len(text) > maxItemLength {
		return refuse("An item's id must have at most %d characters.", maxItemLength)
	}
	o.Item = text
	return nil
}

func (o *Output) setScale(text string) error {
	scale, err := strconv.ParseFloat(text, 64)
	if inRange := scale >= minScale && scale <= maxScale; err != nil || !inRange {
		return refuse("The scale must be from %v to %v; got %.20q.", minScale, maxScale, text)
	}
	o.Scale = scale
	return nil
}

func (o *Output) setAttempts(text string) error {
	attempts, err := strconv.ParseBool(text)
	if err != nil {
		return refuse("The field attempts must be true or false; got %.20q.", text)
	}
	o.Attempts = attempts
	return nil
}

var (
	longColour  = regexp.MustCompile(`^[0-9a-f]{6}$`)
	shortColour = regexp.MustCompile(`^(.)(.)(.)$`)
)

func setColour(colour *string, field, text string) error {
	digits := strings.ToLower(strings.TrimPrefix(text, "#"))
	digits = shortColour.ReplaceAllString(digits, "$1$1$2$2$3$3")
	if !longColour.MatchString(digits) {
		return refuse("The colour %s must be in hex, such as 0e1c2f; got %.20q.", field, text)
	}
	*colour = digits
	return nil
}
