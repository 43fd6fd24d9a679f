// Package label checks the names that users type, and makes short labels for their teams. A
// label is shown on the scoreboard and used in a team's URL, so it must be unique and must not
// be a major-league club's.
package label

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"leadoff/internal/base/clubs"
	"leadoff/state"
)

const (
	usualLength = 3
	maxLength   = 6
)

// For returns a label, made from a team's name, that is not already taken.
func For(name string, taken []string) string {
	letters := []rune(cmp.Or(lettersOf(name), "TEAM"))
	first := prefix(string(letters))

	candidates := []string{first, prefix(lastWord(name)), initialsOf(name)}
	for length := usualLength + 1; length <= min(len(letters), maxLength); length++ {
		candidates = append(candidates, string(letters[:length]))
	}
	for _, candidate := range candidates {
		if candidate != "" && Check(candidate, taken) == nil {
			return candidate
		}
	}
	for number := 2; ; number++ {
		if candidate := first + strconv.Itoa(number); !slices.Contains(taken, candidate) {
			return candidate
		}
	}
}

// Check returns a state.Refusal for a label that a team may not have.
func Check(label string, taken []string) error {
	_, isClub := clubs.ID(label)
	switch {
	case label == "" || label != lettersOf(label) || len([]rune(label)) > maxLength:
		return state.Refusal(fmt.Sprintf("A label must be 1 to %d capital letters or digits; got %.20q.", maxLength, label))
	case isClub:
		return state.Refusal(fmt.Sprintf("The label %s is a major-league club's.", label))
	case slices.Contains(taken, label):
		return state.Refusal(fmt.Sprintf("The label %s is another team's.", label))
	default:
		return nil
	}
}

// prefix returns a text's first usualLength letters and digits, in capitals.
func prefix(text string) string {
	letters := []rune(lettersOf(text))
	return string(letters[:min(len(letters), usualLength)])
}

// lastWord returns a name's last word, which is usually the team's nickname.
func lastWord(name string) string {
	return name[strings.LastIndex(name, " ")+1:]
}

// lettersOf returns a text's letters and digits, in capitals.
func lettersOf(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, text)
}

// initialsOf returns a name's initials, or "" for a name of one word.
func initialsOf(name string) string {
	var initials []rune
	for word := range strings.FieldsSeq(name) {
		if letters := []rune(lettersOf(word)); len(letters) > 0 {
			initials = append(initials, letters[0])
		}
	}
	if len(initials) < 2 {
		return ""
	}
	return string(initials)
}

// MaxNameLength is the limit in both rosters and games, since a roster's names go into its games.
const MaxNameLength = 60

// CheckName returns a state.Refusal for a name that is empty, too long or not on one line.
// subject, such as "team", goes in the message.
func CheckName(subject, name string) error {
	if name == "" || !FitsOneLine(name, MaxNameLength) {
		return state.Refusal(fmt.Sprintf("The %s needs a name of 1 to %d characters on one line.", subject, MaxNameLength))
	}
	return nil
}

// FitsOneLine reports whether a text has at most maxRunes characters, and no control character.
func FitsOneLine(text string, maxRunes int) bool {
	return utf8.RuneCountInString(text) <= maxRunes && !strings.ContainsFunc(text, unicode.IsControl)
}
