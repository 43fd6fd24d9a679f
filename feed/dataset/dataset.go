// Package dataset sorts the files that a model is fitted from, by their content.
package dataset

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"leadoff/feed/leads"
	"leadoff/feed/recording"
	"leadoff/feed/retrosheet"
	"leadoff/feed/savant"
	"leadoff/internal/base/textfile"
	"leadoff/state"
)

// headSize is enough of a file to tell a game's by.
const headSize = 4096

// Dataset is the small files, read, and the games' files, found.
type Dataset struct {
	Leaderboards []state.Leaderboard
	// Attempts are steals whose leads were measured, which can test a model.
	Attempts []state.MeasuredAttempt
	// Warnings name the files that were passed over. Games adds the games that it leaves out.
	Warnings []string

	ids retrosheet.Crosswalk
	// rosters are kept as text, because the crosswalk may come after them.
	rosters    [][]byte
	gameFiles  []gameFile
	recordings []gameFile
	// popTime is the error of the first such export that has no pop times.
	popTime error
}

var errUnrecognised = errors.New("not Retrosheet events or a roster, a Stats API game, a recording, a Savant export or an id crosswalk")

// Open is Search for inputs that must have a game among them.
func Open(paths []string) (*Dataset, error) {
	d, err := Search(paths)
	if err != nil {
		return nil, err
	}
	if d.Files() == 0 {
		const noGames = "no games among the inputs; give Retrosheet event files or Stats API games"
		if len(d.Warnings) == 0 {
			return nil, errors.New(noGames)
		}
		// What was passed over is likely to be what was meant for games.
		return nil, fmt.Errorf("%s. %s", noGames, firstFew(d.Warnings, " "))
	}
	return d, nil
}

// Search looks through files and folders. A named file of no use is an error;
// in a folder it is passed over, as notices are.
func Search(paths []string) (*Dataset, error) {
	d := &Dataset{ids: retrosheet.Crosswalk{}}
	for _, root := range paths {
		info, err := os.Stat(root)
		if err != nil {
			return nil, textfile.Named(root, err)
		}
		if info.IsDir() {
			err = d.addFolder(root)
		} else {
			err = d.add(root, false)
		}
		if err != nil {
			return nil, err
		}
	}
	if d.popTime == nil {
		return d, nil
	}

	// An export with no pop times can only have been meant for its arms.
	isArms := func(board state.Leaderboard) bool { return board.Skill == state.ArmStrength }
	if !slices.ContainsFunc(d.Leaderboards, isArms) {
		return nil, d.popTime
	}
	d.passOver(d.popTime)
	return d, nil
}

func (d *Dataset) passOver(reason error) {
	d.Warnings = append(d.Warnings, passedOver(reason))
}

func passedOver(reason error) string {
	return fmt.Sprintf("Passed over %v.", reason)
}

func (d *Dataset) addFolder(root string) error {
	// The separator makes WalkDir enter a root that is a link.
	return filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			return textfile.Named(path, err)
		}
		err = d.add(path, true)
		switch {
		case textfile.IsUnusable(err):
			d.passOver(err)
		case !errors.Is(err, errUnrecognised), isEventFileName(path):
			return err
		case extension(path) == ".json":
			// Reading it as a game will say what is wrong with it.
			d.gameFiles = append(d.gameFiles, gameFile{path: path, format: document, inFolder: true})
		case extension(path) == ".csv":
			d.passOver(err)
		}
		return nil
	})
}

// extension is in lower case, and looks past a last ".gz".
func extension(path string) string {
	return strings.ToLower(filepath.Ext(strings.TrimSuffix(path, ".gz")))
}

func isEventFileName(path string) bool {
	return len(extension(path)) == len(".eva") && strings.HasPrefix(extension(path), ".ev")
}

func (d *Dataset) add(path string, inFolder bool) error {
	head, err := textfile.Head(path, headSize)
	if err != nil {
		return err
	}
	if recording.HasHeader(head) {
		d.recordings = append(d.recordings, gameFile{path: path, format: recorded, inFolder: inFolder})
		return nil
	}
	if err := refuseLookalike(path, head); err != nil {
		return err
	}
	if format, holdsGames := formatOf(head); holdsGames {
		d.gameFiles = append(d.gameFiles, gameFile{path: path, format: format, inFolder: inFolder})
		return nil
	}

	if err := d.addSmallFile(path); err != nil {
		return cmp.Or(refuseOtherTable(path, head), err)
	}
	return nil
}

func (d *Dataset) addSmallFile(path string) error {
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	if retrosheet.IsRoster(text) {
		d.rosters = append(d.rosters, text)
		return nil
	}
	return d.addTable(path, text)
}

// addTable offers a CSV to each reader in turn.
func (d *Dataset) addTable(path string, text []byte) error {
	if err := d.ids.Read(path, text); !errors.Is(err, retrosheet.ErrNotCrosswalk) {
		return err
	}
	if attempts, err := leads.ReadAttempts(path, text); !errors.Is(err, leads.ErrNotAttempts) {
		d.Attempts = append(d.Attempts, attempts...)
		return err
	}

	boards, err := savant.Read(path, text)
	switch {
	case errors.Is(err, savant.ErrNotExport) && len(bytes.TrimSpace(text)) == 0:
		return fmt.Errorf("%s: it is empty, so %w", path, errUnrecognised)
	case errors.Is(err, savant.ErrNotExport):
		return fmt.Errorf("%s: line 1: %w", path, errUnrecognised)
	case errors.Is(err, savant.ErrPopTime):
		d.popTime = cmp.Or(d.popTime, err)
		return nil
	}
	d.Leaderboards = append(d.Leaderboards, boards...)
	return err
}
