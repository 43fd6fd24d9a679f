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
	// inFolder is false for a file that was given by name.
	inFolder bool
}

type format int

const (
	eventFile format = iota
	eventArchive
	document
	recorded
)

// formatOf recognises a game file from its first bytes. The caller has already ruled out a recording.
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

// Files returns how many files hold games.
func (d *Dataset) Files() int {
	return len(d.gameFiles) + len(d.recordings)
}

// Games calls visit with each game, and done after each file. It leaves out a
// game that cannot be read or that lacks pitches, and adds a warning. If over 1%
// of the games, and over three, cannot be read it fails, but only after it has visited the rest.
func (d *Dataset) Games(visit func(*state.Game) error, done func()) error {
	s := &gameScan{ids: d.ids, hands: map[int]state.Hands{}, visit: visit}
	for _, roster := range d.rosters {
		retrosheet.ReadRoster(roster, d.ids, s.hands)
	}
	for _, file := range slices.Concat(d.gameFiles, d.recordings) {
		if err := s.read(file); err != nil {
			return err
		}
		done()
	}
	d.Warnings = append(d.Warnings, s.tally.warnings()...)
	return s.tally.check()
}

// gameScan is one pass through a dataset's games.
type gameScan struct {
	ids retrosheet.Crosswalk
	// hands come from the roster files that are not in an archive.
	hands map[int]state.Hands
	visit func(*state.Game) error
	tally tally
}

func (s *gameScan) read(file gameFile) error {
	switch file.format {
	case eventArchive:
		return retrosheet.ScanZip(file.path, s.ids, s.addAccount)
	case eventFile:
		text, err := textfile.Read(file.path)
		if err != nil {
			return err
		}
		return retrosheet.Scan(file.path, text, s.ids, s.addAccount)
	default:
		return s.readOneGame(file)
	}
}

func (s *gameScan) addAccount(account retrosheet.Account) error {
	switch {
	case account.Lack != "":
		// The game is unusable anyway, so an error in it does not count as unreadable.
		s.tally.addLacking(account)
	case account.Err != nil:
		s.tally.addUnreadable(account.Err)
	default:
		if account.TypeInferred {
			s.tally.addInferred(account)
		}
		return s.addGame(account.Game)
	}
	return nil
}

// readOneGame reads a document or a recording. An unreadable one is an error only if it was given
// by name, since the user then wants that game.
func (s *gameScan) readOneGame(file gameFile) error {
	game, err := file.game()
	switch {
	case err == nil:
		return s.addGame(game)
	case errors.Is(err, recording.ErrNoAnswer):
		// A node that could not reach the feed leaves such a file.
		s.tally.addEmpty(err)
		return nil
	case file.inFolder:
		s.tally.addUnreadable(err)
		return nil
	default:
		return err
	}
}

func (s *gameScan) addGame(game *state.Game) error {
	s.tally.games++
	if len(game.Hands) == 0 {
		game.Hands = s.hands
	}
	return s.visit(game)
}

// game returns the file's game. For a recording, that is the game as it stood when that file
// ended. Each file starts with the whole document, so only a game's last file has the finished
// game.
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
	return game, textfile.WithPath(path, err)
}
