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

// blanks are all that an empty line may hold. The last is how DOS ended a file.
const blanks = ", \t\r\n\x1a"

// Many a table's header begins with "id" too, so a game's id or a second record has to follow.
var firstRecord = regexp.MustCompile(`(?i)\A(?:[\s,"]*\n|"?com"?,.*\n)*\s*"?id"?,` +
	`(?:[\s"]*\w{3}\d{7}|.*\n[\s,"]*(?:version|info|com|start)"?,)`)

// IsEventFile reports whether UTF-8 text starts as an event file does.
func IsEventFile(text []byte) bool { return firstRecord.Match(text[:min(len(text), 4096)]) }

// Read calls visit with each game in one event file's UTF-8 text, whatever its
// account lacks. It stops at a game that cannot be read, where Scan goes on.
func Read(name string, text []byte, ids Crosswalk, visit func(*state.Game) error) error {
	return Scan(name, text, ids, stopAtFault(visit))
}

func stopAtFault(visit func(*state.Game) error) func(Account) error {
	return func(account Account) error {
		if account.Err != nil {
			return account.Err
		}
		return visit(account.Game)
	}
}

// Scan calls visit with the account of each game in one event file's UTF-8
// text. A fault inside a game is in its account, and does not stop the scan.
func Scan(name string, text []byte, ids Crosswalk, visit func(Account) error) error {
	var game *gameReader
	number := 0
	for line := range strings.Lines(string(text)) {
		number++
		fields := split(line)
		kind := strings.ToLower(fields[0])
		switch {
		case kind == "com" || strings.Trim(line, blanks) == "":
		case kind == "id" && len(fields) > 1:
			if game != nil {
				if err := visit(game.finish(number - 1)); err != nil {
					return err
				}
			}
			game = newGameReader(name, number, fields[1], ids)
		case game == nil:
			return fmt.Errorf("%s: line %d: a record comes before any game's id", name, number)
		default:
			game.record(number, kind, fields[1:])
		}
	}
	if game == nil {
		return fmt.Errorf("%s: it holds no games", name)
	}
	return visit(game.finish(number))
}

// split cuts a record at commas outside quotes. encoding/csv will not do:
// comments hold unbalanced quotes, after which it would swallow whole lines.
func split(line string) []string {
	fields := make([]string, 0, 7)
	start, quoted := 0, false
	for i := range len(line) {
		if line[i] == '"' {
			quoted = !quoted
		} else if line[i] == ',' && !quoted {
			fields, start = append(fields, strings.Trim(line[start:i], "\" \t")), i+1
		}
	}
	return append(fields, strings.Trim(line[start:], "\" \t\r\n"))
}

// Account is what an event file tells of one game.
type Account struct {
	// File names the archive too, if there is one.
	File string
	// Game is read only as far as Err, if there is one.
	Game *state.Game
	// Err is why the game cannot be read. It names the file and the line.
	Err error

	// Lack is why the game cannot be followed pitch by pitch, or "" if it can.
	// It is a clause, such as "no pitches are recorded".
	Lack string
	// Line is where the lack shows, or else the line of the game's id.
	Line int
	// TypeInferred is set if the game has no gametype, and its file's name or
	// its teams show that it is not of the regular season.
	TypeInferred bool
}

// gameReader gives one game's records to a scoresheet, and keeps the lines of what goes wrong.
type gameReader struct {
	file  string
	sheet *scoresheet

	idLine int
	// unpitchedLine is that of the first play whose pitch is missing, or 0.
	unpitchedLine int
	hasBoxScore   bool
	err           error
}

func newGameReader(file string, line int, id string, ids Crosswalk) *gameReader {
	return &gameReader{file: file, sheet: newScoresheet(file, id, ids), idLine: line}
}

// record reads nothing more after a fault, since the bases and outs are then unknown.
func (r *gameReader) record(line int, kind string, fields []string) {
	if r.err != nil {
		return
	}
	if err := r.sheet.record(kind, fields); err != nil {
		r.err = fmt.Errorf("%s: line %d: %w", r.file, line, err)
		r.hasBoxScore = kind == "stat" || kind == "line"
	}
	if r.sheet.unpitched && r.unpitchedLine == 0 {
		r.unpitchedLine = line
	}
}

// finish takes the number of the game's last line.
func (r *gameReader) finish(line int) Account {
	game := r.sheet.game
	account := Account{File: r.file, Game: game, Err: r.err, Line: r.idLine}
	if r.err == nil && !r.sheet.complete() {
		account.Err = fmt.Errorf("%s: line %d: game %s is cut short", r.file, line, game.ID)
	}

	isPitch := func(play state.Play) bool { return play.Kind == state.Pitch }
	switch {
	case r.hasBoxScore && len(game.Plays) == 0:
		account.Lack = "only a box score is recorded"
	case r.sheet.header.deniesPitches():
		account.Lack = "no pitches are recorded"
	case account.Err != nil:
		// What else the game lacks cannot be told from a part of it.
	case !slices.ContainsFunc(game.Plays, isPitch):
		account.Lack = "no pitches are recorded"
	case r.unpitchedLine > 0:
		account.Lack = "some pitches are missing"
		account.Line = r.unpitchedLine
	default:
		account.TypeInferred = !game.RegularSeason && r.sheet.header.gameType == ""
	}
	return account
}
