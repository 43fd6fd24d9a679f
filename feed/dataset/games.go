package dataset

import (
	"errors"

	"leadoff/feed/recording"
	"leadoff/feed/retrosheet"
	"leadoff/feed/statsapi"
	"leadoff/internal/textfile"
	"leadoff/state"
)

// Files is how many files hold games.
func (d *Dataset) Files() int {
	return len(d.gameFiles) + len(d.recordings)
}

// Games calls visit with each game, and done after each file.
func (d *Dataset) Games(visit func(*state.Game) error, done func()) error {
	hands := map[int]state.Hands{}
	for _, roster := range d.rosters {
		retrosheet.ReadRoster(roster, d.ids, hands)
	}
	visitWithHands := func(game *state.Game) error {
		if len(game.Hands) == 0 {
			game.Hands = hands
		}
		return visit(game)
	}

	for _, path := range d.gameFiles {
		if err := d.readGames(path, visitWithHands); err != nil {
			return err
		}
		done()
	}
	for _, path := range d.recordings {
		if err := d.readRecording(path, visitWithHands); err != nil {
			return err
		}
		done()
	}
	return nil
}

func (d *Dataset) readGames(path string, visit func(*state.Game) error) error {
	head, err := textfile.Head(path, headSize)
	if err != nil {
		return err
	}
	if retrosheet.IsZip(head) {
		return retrosheet.ReadZip(path, d.ids, visit)
	}
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	if !isJSON(text) {
		return retrosheet.Read(path, text, d.ids, visit)
	}
	game, err := statsapi.Parse(text, 0)
	if err != nil {
		return textfile.Named(path, err)
	}
	return visit(game)
}

// readRecording gives the game as one spell of following left it. Each spell
// begins with the whole document, so the last one alone has the finished game.
func (d *Dataset) readRecording(path string, visit func(*state.Game) error) error {
	game, err := recording.Game(path, 0)
	if errors.Is(err, recording.ErrNoAnswer) {
		// A node that could not reach the feed leaves such a file.
		d.passOver(err)
		return nil
	}
	if err != nil {
		return err
	}
	return visit(game)
}
