// Package clubs lists the major-league clubs, so that one can be named even on a day when it
// is not on the schedule.
package clubs

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// byID has each club's abbreviation by its id in the Stats API.
var byID = map[int]string{
	108: "LAA", 109: "AZ", 110: "BAL", 111: "BOS", 112: "CHC", 113: "CIN", 114: "CLE", 115: "COL",
	116: "DET", 117: "HOU", 118: "KC", 119: "LAD", 120: "WSH", 121: "NYM", 133: "ATH", 134: "PIT",
	135: "SD", 136: "SEA", 137: "SF", 138: "STL", 139: "TB", 140: "TEX", 141: "TOR", 142: "MIN",
	143: "PHI", 144: "ATL", 145: "CWS", 146: "MIA", 147: "NYY", 158: "MIL",
}

var otherAbbreviations = map[string]string{
	"ARI": "AZ", "CHW": "CWS", "KCR": "KC", "OAK": "ATH", "SDP": "SD", "SFG": "SF", "TBR": "TB", "WAS": "WSH", "WSN": "WSH",
}

// Abbreviation returns the abbreviation of the club with this Stats API id, or "".
func Abbreviation(id int) string { return byID[id] }

// Abbreviations returns every club's abbreviation, sorted.
func Abbreviations() []string { return slices.Sorted(maps.Values(byID)) }

// Same reports whether two abbreviations, such as "ari" and "AZ", mean one team.
func Same(a, b string) bool {
	return UsualSpelling(a) == UsualSpelling(b)
}

// UsualSpelling returns the standard form of an abbreviation, such as "AZ" for "ari".
func UsualSpelling(abbreviation string) string {
	upper := strings.ToUpper(abbreviation)
	return cmp.Or(otherAbbreviations[upper], upper)
}

// ID returns a club's Stats API id, or false if no club has this abbreviation.
func ID(abbreviation string) (int, bool) {
	for id, club := range byID {
		if Same(club, abbreviation) {
			return id, true
		}
	}
	return 0, false
}
