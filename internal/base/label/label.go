// Package label checks the names that users type, and makes short ones for their teams. A label is on the
// scoreboard and in a team's address, so no two teams may have one, and none a major-league club's.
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
	longest     = 6
)

// For returns a label for a team's name that is not among those taken.
func For(name string, taken []string) string {
	letters := []rune(cmp.Or(lettersOf(name), "TEAM"))
	first := start(string(letters))

	candidates := []string{first, start(lastWord(name)), initialsOf(name)}
	for length := usualLength + 1; length <= min(len(letters), longest); length++ {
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
	case label == "" || label != lettersOf(label) || len([]rune(label)) > longest:
		return state.Refusal(fmt.Sprintf("A label has 1 to %d capital letters or digits, unlike %.20q.", longest, label))
	case isClub:
		return state.Refusal(fmt.Sprintf("The label %s is a major-league club's.", label))
	case slices.Contains(taken, label):
		return state.Refusal(fmt.Sprintf("The label %s is another team's.", label))
	default:
		return nil
	}
}

// start is as many of a text's first letters as a label usually has.
func start(text string) string {
	letters := []rune(lettersOf(text))
	return string(letters[:min(len(letters), usualLength)])
}

// lastWord is most often a team's nickname.
func lastWord(name string) string {
	return name[strings.LastIndex(name, " ")+1:]
}

func lettersOf(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, text)
}

// initialsOf is "" for a name of one word.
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

// LongestName holds for rosters and for games alike, since a roster's names go into its games.
const LongestName = 60

// CheckName returns a state.Refusal for a name that a team or a player may not have. Whose it is goes in the message.
func CheckName(whose, name string) error {
	if name == "" || !FitsALine(name, LongestName) {
		return state.Refusal(fmt.Sprintf("The %s needs a name of 1 to %d characters on one line.", whose, LongestName))
	}
	return nil
}

// FitsALine reports whether a text has at most so many characters, and no control character.
func FitsALine(text string, most int) bool {
	return utf8.RuneCountInString(text) <= most && !strings.ContainsFunc(text, unicode.IsControl)
}
