package dataset

import (
	"fmt"
	"slices"
	"strings"

	"leadoff/feed/retrosheet"
	"leadoff/internal/base/words"
)

// These allow for occasional scoring mistakes, in a whole season or in one club's file.
// More unreadable games than both allow suggest the wrong kind of file.
const (
	maxUnreadablePercent = 1
	maxUnreadableGames   = 3
)

// maxShown is how many problems an error lists.
const maxShown = 5

// tally counts the games in one scan, and records why some were left out.
type tally struct {
	// games counts every game, including those left out.
	games      int
	unreadable []string
	empty      []error
	lacking    []*gameGroup
	inferred   []*gameGroup
}

// gameGroup is the games in one file that share a warning. A whole season may share one.
type gameGroup struct {
	file  string
	lack  string
	games int

	firstID   string
	firstLine int
}

func (t *tally) addUnreadable(err error) {
	t.games++
	t.unreadable = append(t.unreadable, err.Error())
}

// addEmpty records a file that turned out to hold no game.
func (t *tally) addEmpty(err error) {
	t.empty = append(t.empty, err)
}

func (t *tally) addLacking(account retrosheet.Account) {
	t.games++
	t.lacking = addToGroup(t.lacking, account)
}

// addInferred records a game that was inferred not to be regular-season. It is kept here, but a
// fit will leave it out.
func (t *tally) addInferred(account retrosheet.Account) {
	t.inferred = addToGroup(t.inferred, account)
}

func addToGroup(groups []*gameGroup, account retrosheet.Account) []*gameGroup {
	// Files are read in turn, so a file's groups are the last.
	for _, group := range slices.Backward(groups) {
		if group.file != account.File {
			break
		}
		if group.lack == account.Lack {
			group.games++
			return groups
		}
	}
	return append(groups, &gameGroup{
		file: account.File,
		lack: account.Lack,
		// Without the copy, the id would pin its whole file in memory.
		firstID:   strings.Clone(account.Game.ID),
		firstLine: account.Line,
		games:     1,
	})
}

func (g *gameGroup) String() string {
	if g.games == 1 {
		return fmt.Sprintf("game %.20s (%s: line %d)", g.firstID, g.file, g.firstLine)
	}
	return fmt.Sprintf("%d games (%s: the first is %.20s, at line %d)", g.games, g.file, g.firstID, g.firstLine)
}

func (t *tally) warnings() []string {
	var warnings []string
	for _, err := range t.empty {
		warnings = append(warnings, ignoredWarning(err))
	}
	for _, problem := range t.unreadable {
		warnings = append(warnings, fmt.Sprintf("Left out a game that cannot be read: %s.", problem))
	}
	for _, group := range t.lacking {
		warnings = append(warnings, fmt.Sprintf("Left out %s: %s.", group, group.lack))
	}
	for _, group := range t.inferred {
		warnings = append(warnings, fmt.Sprintf("Treated %s as postseason or all-star play, which no model is fitted to: "+
			"there is no gametype, so this was inferred from the file's name or the teams.", group))
	}
	return warnings
}

// check fails if too many of the games could not be read, or none could.
func (t *tally) check() error {
	unreadable := len(t.unreadable)
	isSmallShare := 100*unreadable <= maxUnreadablePercent*t.games
	isFew := unreadable <= maxUnreadableGames && unreadable < t.games
	if isSmallShare || isFew {
		return nil
	}
	return fmt.Errorf("%s; %d of %d games cannot be read, which is over %d%%",
		words.FirstFew(t.unreadable, "; ", maxShown), unreadable, t.games, maxUnreadablePercent)
}
