package statsapi

import (
	"fmt"
	"strings"

	"leadoff/internal/base/clubs"
)

// SameClub reports whether two abbreviations, such as "ari" and "AZ", mean one club.
func SameClub(a, b string) bool { return clubs.Same(a, b) }

// ClubID returns the Stats API's id of the major-league club with this abbreviation.
func ClubID(abbreviation string) (int, error) {
	id, ok := clubs.ID(abbreviation)
	if !ok {
		return 0, fmt.Errorf("unknown team %q: want one of %s", abbreviation, strings.Join(clubs.Abbreviations(), ", "))
	}
	return id, nil
}
