package output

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
	smallestScale = 0.5
	largestScale  = 2
	// longestSubject is that of a game's id.
	longestSubject = 64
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

// Override lays an address's settings over the output's. A wrong look is passed over,
// but a wrong delay is an error: better no graphic than an early one.
func (o *Output) Override(query url.Values) error {
	for _, field := range slices.Sorted(maps.Keys(query)) {
		text := query.Get(field)
		if text == "" {
			continue
		}
		if scale, err := strconv.ParseFloat(text, 64); err == nil && field == "scale" {
			text = strconv.FormatFloat(min(max(scale, smallestScale), largestScale), 'f', -1, 64)
		}
		if err := o.set(field, text); err != nil && field == "delay" {
			return err
		}
	}
	return nil
}

// set leaves the output as it was if it refuses.
func (o *Output) set(field, text string) error {
	text = strings.TrimSpace(text)
	switch field {
	case "game":
		return follow(&o.Game, &o.Team, text)
	case "team":
		return follow(&o.Team, &o.Game, strings.ToUpper(text))
	case "air":
		return setChoice(&o.Air, field, text, []Air{Auto, In, Out})
	case "delay":
		return o.Delay.UnmarshalText([]byte(text))
	case "position":
		return setChoice(&o.Position, field, text, Positions)
	case "steals":
		return setChoice(&o.Steals, field, text, StealPlaces)
	case "scale":
		return o.setScale(text)
	case "bg":
		return setColour(&o.Background, field, text)
	case "fg":
		return setColour(&o.Foreground, field, text)
	case "accent":
		return setColour(&o.Accent, field, text)
	case "attempts":
		return o.setAttempts(text)
	case "version", "name", "takes":
		// These are the server's to set, but an output may be sent back as it was read.
		return nil
	default:
		return refuse("An output has no field %.20q.", field)
	}
}

// follow takes any id, because a graphic is set up before its game exists.
func follow(subject, other *string, text string) error {
	if len(text) > longestSubject {
		return refuse("A game's id or a team's label has at most %d characters.", longestSubject)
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
		return refuse("The %s must be one of %v, unlike %.20q.", field, choices, text)
	}
	*setting = chosen
	return nil
}

func (o *Output) setScale(text string) error {
	scale, err := strconv.ParseFloat(text, 64)
	if inRange := scale >= smallestScale && scale <= largestScale; err != nil || !inRange {
		return refuse("The scale must be from %v to %v, unlike %.20q.", smallestScale, largestScale, text)
	}
	o.Scale = scale
	return nil
}

func (o *Output) setAttempts(text string) error {
	attempts, err := strconv.ParseBool(text)
	if err != nil {
		return refuse("The field attempts must be true or false, unlike %.20q.", text)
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
		return refuse("The colour %s must be in hex, such as 0e1c2f, unlike %.20q.", field, text)
	}
	*colour = digits
	return nil
}
