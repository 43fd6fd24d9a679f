package label

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"leadoff/state"
)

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
