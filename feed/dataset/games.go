package dataset

import (
	"bytes"
	"errors"
	"slices"

	"leadoff/feed/recording"
	"leadoff/feed/retrosheet"
	"leadoff/feed/statsapi"
	"leadoff/internal/base/textfile"
	"leadoff/state"
)

// gameFile is a file that holds games, and has not been read yet.
type gameFile struct {
	path   string
	format format
	// inFolder is false of a file that was given by name.
	inFolder bool
}

type format int

const (
	eventFile format = iota
	eventArchive
	document
	recorded
)

// formatOf goes by a file's first bytes, once it is known to be no recording.
func formatOf(head []byte) (f format, holdsGames bool) {
	switch {
	case retrosheet.IsZip(head):
		return eventArchive, true
	case retrosheet.IsEventFile(head):
		return eventFile, true
	default:
		return document, bytes.HasPrefix(bytes.TrimSpace(head), []byte("{"))
	}
}

// Files is how many files hold games.
func (d *Dataset) Files() int {
	return len(d.gameFiles) + len(d.recordings)
}

// Games calls visit with each game, and done after each file. It leaves out a
// game that cannot be read or that lacks pitches, and adds a warning. If over 1%
// of the games cannot be read it fails, but only after it has visited the rest.
func (d *Dataset) Games(visit func(*state.Game) error, done func()) error {
	r := &reading{ids: d.ids, hands: map[int]state.Hands{}, visit: visit}
	for _, roster := range d.rosters {
		retrosheet.ReadRoster(roster, d.ids, r.hands)
	}
	for _, file := range slices.Concat(d.gameFiles, d.recordings) {
		if err := r.read(file); err != nil {
			return err
		}
		done()
	}
	d.Warnings = append(d.Warnings, r.tally.warnings()...)
	return r.tally.check()
}

// reading is one pass through a dataset's games.
type reading struct {
	ids retrosheet.Crosswalk
	// hands are from the rosters that are in no archive.
	hands map[int]state.Hands
	visit func(*state.Game) error
	tally tally
}

func (r *reading) read(file gameFile) error {
	switch file.format {
	case eventArchive:
		return retrosheet.ScanZip(file.path, r.ids, r.takeAccount)
	case eventFile:
		text, err := textfile.Read(file.path)
		if err != nil {
			return err
		}
		return retrosheet.Scan(file.path, text, r.ids, r.takeAccount)
	default:
		return r.readOneGame(file)
	}
}

func (r *reading) takeAccount(account retrosheet.Account) error {
	switch {
	case account.Lack != "":
		// Such a game is of no use even if it can be read, so a fault in it does not count.
		r.tally.addLacking(account)
	case account.Err != nil:
		r.tally.addUnreadable(account.Err)
	default:
		if account.TypeInferred {
			r.tally.addInferred(account)
		}
		return r.take(account.Game)
	}
	return nil
}

// readOneGame fails for a file that was named, since whoever named it wants that game.
func (r *reading) readOneGame(file gameFile) error {
	game, err := file.game()
	switch {
	case err == nil:
		return r.take(game)
	case errors.Is(err, recording.ErrNoAnswer):
		// A node that could not reach the feed leaves such a file.
		r.tally.addEmpty(err)
		return nil
	case file.inFolder:
		r.tally.addUnreadable(err)
		return nil
	default:
		return err
	}
}

func (r *reading) take(game *state.Game) error {
	r.tally.games++
	if len(game.Hands) == 0 {
		game.Hands = r.hands
	}
	return r.visit(game)
}

// game gives a recording's game as one spell of following left it. Each spell
// begins with the whole document, so the last one alone has the finished game.
func (f gameFile) game() (*state.Game, error) {
	if f.format == recorded {
		return recording.Game(f.path, 0)
	}
	return readDocument(f.path)
}

func readDocument(path string) (*state.Game, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	game, err := statsapi.Parse(text, 0)
	return game, textfile.Named(path, err)
}
