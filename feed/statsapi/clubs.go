package statsapi

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// clubs lets a mistyped --team be refused at once, on an off day too.
var clubs = map[int]string{
	108: "LAA", 109: "AZ", 110: "BAL", 111: "BOS", 112: "CHC", 113: "CIN", 114: "CLE", 115: "COL",
	116: "DET", 117: "HOU", 118: "KC", 119: "LAD", 120: "WSH", 121: "NYM", 133: "ATH", 134: "PIT",
	135: "SD", 136: "SEA", 137: "SF", 138: "STL", 139: "TB", 140: "TEX", 141: "TOR", 142: "MIN",
	143: "PHI", 144: "ATL", 145: "CWS", 146: "MIA", 147: "NYY", 158: "MIL",
}

var otherAbbreviations = map[string]string{
	"ARI": "AZ", "CHW": "CWS", "KCR": "KC", "OAK": "ATH", "SDP": "SD", "SFG": "SF", "TBR": "TB", "WAS": "WSH", "WSN": "WSH",
}

func clubAbbreviation(id int) string { return clubs[id] }

// SameClub reports whether two abbreviations, such as "ari" and "AZ", mean one club.
func SameClub(a, b string) bool {
	a, b = strings.ToUpper(a), strings.ToUpper(b)
	return cmp.Or(otherAbbreviations[a], a) == cmp.Or(otherAbbreviations[b], b)
}

// ClubID returns the Stats API's id of the major-league club with this abbreviation.
func ClubID(abbreviation string) (int, error) {
	for id, club := range clubs {
		if SameClub(club, abbreviation) {
			return id, nil
		}
	}
	return 0, fmt.Errorf("unknown team %q: want one of %s", abbreviation, strings.Join(slices.Sorted(maps.Values(clubs)), ", "))
}
