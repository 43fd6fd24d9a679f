// Package retrosheet reads Retrosheet event files into the same plays that the
// live feed gives. Retrosheet has no step-offs, so its disengagements are
// pickoff throws only.
package retrosheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"leadoff/state"
)

// blanks are the characters that an empty line may hold. The last is the DOS end-of-file marker.
const blanks = ", \t\r\n\x1a"

// firstRecord matches the start of an event file. Many CSV headers also begin with "id", so a game
// id or a second record must follow.
var firstRecord = regexp.MustCompile(`(?i)\A(?:[\s,"]*\n|"?com"?,.*\n)*\s*"?id"?,` +
	`(?:[\s"]*\w{3}\d{7}|.*\n[\s,"]*(?:version|info|com|start)"?,)`)

// IsEventFile reports whether UTF-8 text starts like an event file.
func IsEventFile(text []byte) bool { return firstRecord.Match(text[:min(len(text), 4096)]) }

// Read calls visit with each game in one event file's UTF-8 text, including games with missing
// pitches. Unlike Scan, it stops at the first game that cannot be read.
func Read(name string, text []byte, ids Crosswalk, visit func(*state.Game) error) error {
	return Scan(name, text, ids, stopAtError(visit))
}

// stopAtError adapts a visitor of games to Scan, so that an unreadable game stops the scan.
func stopAtError(visit func(*state.Game) error) func(Account) error {
	return func(account Account) error {
		if account.Err != nil {
			return account.Err
		}
		return visit(account.Game)
	}
}

// Scan calls visit with the Account of each game in one event file's UTF-8 text. An error inside a
// game is reported in its Account, and does not stop the scan.
func Scan(name string, text []byte, ids Crosswalk, visit func(Account) error) error {
	var game *gameReader
	lineNumber := 0
	for line := range strings.Lines(string(text)) {
		lineNumber++
		fields := split(line)
		kind := strings.ToLower(fields[0])
		switch {
		case kind == "com" || strings.Trim(line, blanks) == "":
		case kind == "id" && len(fields) > 1:
			if game != nil {
				if err := visit(game.finish(lineNumber - 1)); err != nil {
					return err
				}
			}
			game = newGameReader(name, lineNumber, fields[1], ids)
		case game == nil:
			return fmt.Errorf("%s: line %d: a record comes before any game's id", name, lineNumber)
		default:
			game.record(lineNumber, kind, fields[1:])
		}
	}
	if game == nil {
		return fmt.Errorf("%s: it holds no games", name)
	}
	return visit(game.finish(lineNumber))
}

// split splits a record at commas outside quotes. encoding/csv does not work here: comments have
// unbalanced quotes, after which it would swallow whole lines.
func split(line string) []string {
	fields := make([]string, 0, 7)
	start, quoted := 0, false
	for i := range len(line) {
		if line[i] == '"' {
			quoted = !quoted
		} else if line[i] == ',' && !quoted {
			fields = append(fields, strings.Trim(line[start:i], "\" \t"))
			start = i + 1
		}
	}
	return append(fields, strings.Trim(line[start:], "\" \t\r\n"))
}

// Account is the result of reading one game from an event file.
type Account struct {
	// File is the event file's name, preceded by its archive's if it is in one.
	File string
	// Game is incomplete if Err is set.
	Game *state.Game
	// Err is why the game cannot be read. It names the file and the line.
	Err error

	// Lack says what pitch data is missing, as a clause such as "no pitches are recorded". It is "" if
	// the game has every pitch.
	Lack string
	// Line is the line of the first missing pitch, or otherwise of the game's id.
	Line int
	// TypeInferred is set if the game has no gametype, and its file's name or
	// its teams show that it is not of the regular season.
	TypeInferred bool
}

// gameReader passes one game's records to a gameParser, and tracks the line numbers of any problems.
type gameReader struct {
	file   string
	parser *gameParser

	idLine int
	// missingPitchLine is the line of the first play with a missing pitch, or 0.
	missingPitchLine int
	hasBoxScore      bool
	err              error
}

func newGameReader(file string, line int, id string, ids Crosswalk) *gameReader {
	return &gameReader{file: file, parser: newGameParser(file, id, ids), idLine: line}
}

// record parses one record. After an error it ignores the rest, since the bases and outs are then unknown.
func (r *gameReader) record(line int, kind string, fields []string) {
	if r.err != nil {
		return
	}
	if err := r.parser.record(kind, fields); err != nil {
		r.err = fmt.Errorf("%s: line %d: %w", r.file, line, err)
		r.hasBoxScore = kind == "stat" || kind == "line"
	}
	if r.parser.missingPitch && r.missingPitchLine == 0 {
		r.missingPitchLine = line
	}
}

// finish returns the game's Account. line is the number of its last line.
func (r *gameReader) finish(line int) Account {
	game := r.parser.game
	account := Account{File: r.file, Game: game, Err: r.err, Line: r.idLine}
	if r.err == nil && !r.parser.complete() {
		account.Err = fmt.Errorf("%s: line %d: game %s is cut short", r.file, line, game.ID)
	}

	isPitch := func(play state.Play) bool { return play.Kind == state.Pitch }
	switch {
	case r.hasBoxScore && len(game.Plays) == 0:
		account.Lack = "only a box score is recorded"
	case r.parser.header.saysNoPitches():
		account.Lack = "no pitches are recorded"
	case account.Err != nil:
		// The game was only partly read, so there is no telling what it lacks.
	case !slices.ContainsFunc(game.Plays, isPitch):
		account.Lack = "no pitches are recorded"
	case r.missingPitchLine > 0:
		account.Lack = "some pitches are missing"
		account.Line = r.missingPitchLine
	default:
		account.TypeInferred = !game.RegularSeason && r.parser.header.gameType == ""
	}
	return account
}
