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

// IsRoster reports whether UTF-8 text starts like a club's .ROS file.
func IsRoster(text []byte) bool { return firstRosterLine.Match(text) }

// ReadRoster adds a roster's players to hands. It ignores lines that are too short, since hands
// are optional in a fit.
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

// handsIn returns the players' hands from the roster files in an archive.
func handsIn(archive string, members []*zip.File, ids Crosswalk) (map[int]state.Hands, error) {
	hands := map[int]state.Hands{}
	for _, member := range members {
		if !strings.EqualFold(path.Ext(member.Name), ".ros") {
			continue
		}
		text, err := readMember(member)
		if err != nil {
			return nil, textfile.WithPath(archive+": "+member.Name, err)
		}
		if IsRoster(text) {
			ReadRoster(text, ids, hands)
		}
	}
	return hands, nil
}
