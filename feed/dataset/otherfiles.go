package dataset

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"leadoff/feed/retrosheet"
	"leadoff/internal/base/spreadsheet"
	"leadoff/internal/base/textfile"
)

// These describe files that users download along with the right ones, or by mistake.
const (
	getEvents = "get the season's event files instead, as in 2024eve.zip from retrosheet.org/game.htm"

	boxScores     = "Retrosheet's box scores, which have no plays; " + getEvents
	deducedEvents = "Retrosheet's deduced games, which have no pitches; " + getEvents
	gameLog       = "a Retrosheet game log or schedule, which has no plays; " + getEvents
	retrosheetCSV = "one of Retrosheet's CSV downloads, which Leadoff does not read; " + getEvents
	statcastCSV   = "Savant's search export, which has no pickoff throws; get the games with leadoff fetch instead"
)

// refuseLookalike returns an error for a file that starts like a game file but is not one.
func refuseLookalike(name string, head []byte) error {
	switch {
	case retrosheet.IsZip(head):
		return refuseOtherArchive(name)
	case retrosheet.IsEventFile(head):
		return refuseBoxScores(name, head)
	default:
		return refuseOtherResponse(name, head)
	}
}

var (
	playRecord     = regexp.MustCompile(`(?im)^"?play"?,`)
	boxScoreRecord = regexp.MustCompile(`(?im)^"?(?:stat|line)"?,`)
)

func isBoxScores(text []byte) bool {
	return !playRecord.Match(text) && boxScoreRecord.Match(text)
}

func refuseBoxScores(name string, head []byte) error {
	if playRecord.Match(head) {
		return nil
	}
	// A read error is reported later, when the games are read.
	text, _ := textfile.Read(name)
	if !isBoxScores(text) {
		return nil
	}
	return textfile.Unusable(fmt.Errorf("%s: it holds %s", name, boxScores))
}

// refuseOtherResponse returns an error for a Stats API response that is not a game document.
func refuseOtherResponse(name string, head []byte) error {
	start := bytes.TrimSpace(head)
	isJSON := bytes.HasPrefix(start, []byte("{")) || bytes.HasPrefix(start, []byte("["))
	// Checking for gameData saves parsing a real game document twice.
	if !isJSON || bytes.Contains(head, []byte(`"gameData"`)) {
		return nil
	}
	if _, err := readDocument(name); textfile.IsUnusable(err) {
		return err
	}
	return nil
}

func refuseOtherArchive(name string) error {
	archive, err := zip.OpenReader(name)
	if err != nil {
		return textfile.WithPath(name, fmt.Errorf("open archive, which may be cut short: %w", err))
	}
	defer archive.Close()
	if slices.ContainsFunc(archive.File, holdsEvents) {
		return nil
	}

	const noEvents = "the archive has no Retrosheet event files (.EVA, .EVN)"
	for _, member := range archive.File {
		if what := describeMember(member); what != "" {
			return textfile.Unusable(fmt.Errorf("%s: %s; it holds %s", name, noEvents, what))
		}
	}
	return textfile.Unusable(fmt.Errorf("%s: %s", name, noEvents))
}

func holdsEvents(member *zip.File) bool {
	return isEventFileName(member.Name) && !strings.HasPrefix(path.Base(member.Name), ".")
}

// describeMember says what an archive member is. It returns "" if the member is unrecognised or
// unreadable.
func describeMember(member *zip.File) string {
	file, err := member.Open()
	if err != nil {
		return ""
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, headSize))
	head, _ := textfile.Decode(start)
	switch {
	case isBoxScores(head):
		return boxScores
	case retrosheet.IsEventFile(head) && strings.HasPrefix(extension(member.Name), ".ed"):
		return deducedEvents
	default:
		return describeTable(head)
	}
}

// refuseOtherTable returns an error for a known but unusable table. It uses only the head, since
// such a table may be too large to read.
func refuseOtherTable(name string, head []byte) error {
	what := describeTable(head)
	if what == "" {
		return nil
	}
	return textfile.Unusable(fmt.Errorf("%s: it is %s", name, what))
}

// A game log's line starts with the date, the game's number and the day of the week.
var gameLogLine = regexp.MustCompile(`(?m)^"?\d{8}"?,"?\w"?,"?(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)`)

// otherTables are recognised by having all of these columns.
var otherTables = []struct {
	columns []string
	what    string
}{
	{[]string{"gid", "event"}, retrosheetCSV},
	{[]string{"gid", "team"}, retrosheetCSV},
	{[]string{"gid", "visteam"}, retrosheetCSV},
	{[]string{"id", "last", "first", "bat", "throw"}, retrosheetCSV},
	{[]string{"id", "lastname", "usename"}, retrosheetCSV},
	{[]string{"pitch_type", "game_date", "release_speed"}, statcastCSV},
}

// describeTable says what a table is, or returns "" if it is unrecognised.
func describeTable(head []byte) string {
	if gameLogLine.Match(head) {
		return gameLog
	}
	for _, other := range otherTables {
		table := spreadsheet.Find("", head, other.columns...)
		if table != nil && len(table.Missing(other.columns)) == 0 {
			return other.what
		}
	}
	return ""
}
