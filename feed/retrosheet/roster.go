package retrosheet

import (
	"archive/zip"
	"path"
	"regexp"
	"strings"

	"leadoff/internal/base/textfile"
	"leadoff/state"
)

// The fields of a roster's line that Leadoff reads. The names lie between them.
const (
	rosterID     = 0
	rosterBats   = 3
	rosterThrows = 4
)

var firstRosterLine = regexp.MustCompile(`(?i)\A\s*"?[a-z.'-]{2,5}\d{3}"?,[^,\n]*,[^,\n]*,"?[LRB?]"?,"?[LRB?]"?(?:,|\s|$)`)

// IsRoster reports whether UTF-8 text starts as a club's .ROS file does.
func IsRoster(text []byte) bool { return firstRosterLine.Match(text) }

// ReadRoster adds a roster's players to hands. A line that gives no hand is
// passed over, since a fit can do without.
func ReadRoster(text []byte, ids Crosswalk, hands map[int]state.Hands) {
	for line := range strings.Lines(string(text)) {
		fields := split(line)
		if len(fields) <= rosterThrows {
			continue
		}
		// Retrosheet writes "?" for a hand that it does not know.
		bats, _ := state.ParseHand(fields[rosterBats])
		throws, _ := state.ParseHand(fields[rosterThrows])
		player := ids.player(fields[rosterID], "")
		hands[player.ID] = state.Hands{Throws: throws, Bats: bats}
	}
}

// handsIn reads the rosters among an archive's members.
func handsIn(archive string, members []*zip.File, ids Crosswalk) (map[int]state.Hands, error) {
	hands := map[int]state.Hands{}
	for _, member := range members {
		if !strings.EqualFold(path.Ext(member.Name), ".ros") {
			continue
		}
		text, err := readMember(member)
		if err != nil {
			return nil, textfile.Named(archive+": "+member.Name, err)
		}
		if IsRoster(text) {
			ReadRoster(text, ids, hands)
		}
	}
	return hands, nil
}
