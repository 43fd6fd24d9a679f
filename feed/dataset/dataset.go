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

	"leadoff/feed/retrosheet"
	"leadoff/feed/savant"
	"leadoff/feed/statsapi"
	"leadoff/internal/textfile"
	"leadoff/state"
)

// Dataset is the small files, read, and the games' files, found.
type Dataset struct {
	Leaderboards []state.Leaderboard
	// Warnings name the files that were passed over.
	Warnings []string

	ids       retrosheet.Crosswalk
	gameFiles []string
	popTime   error // the first such export, which is an error only if it is the sole source of arms
}

var errUnrecognised = errors.New("not Retrosheet events, a Stats API game, a Savant sprint speed or catcher throwing export, or an id crosswalk")

// Open looks through files and folders. A named file of no known kind is an
// error; in a folder it is passed over, as rosters and notices are.
func Open(paths []string) (*Dataset, error) {
	d := &Dataset{ids: retrosheet.Crosswalk{}}
	for _, root := range paths {
		info, err := os.Stat(root)
		if err != nil {
			return nil, textfile.Named(root, err)
		}
		if info.IsDir() {
			err = d.addFolder(root)
		} else {
			err = d.add(root)
		}
		if err != nil {
			return nil, err
		}
	}
	if d.popTime != nil && !slices.ContainsFunc(d.Leaderboards, func(b state.Leaderboard) bool { return b.Skill == state.ArmStrength }) {
		return nil, d.popTime
	}
	if d.popTime != nil {
		d.Warnings = append(d.Warnings, "Passed over Savant's pop time exports; arm strength comes from catcher throwing.")
	}
	if len(d.gameFiles) == 0 {
		return nil, errors.New("no games among the inputs; give Retrosheet event files or Stats API games")
	}
	return d, nil
}

func (d *Dataset) addFolder(root string) error {
	// The separator makes WalkDir enter a root that is a link.
	return filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			return textfile.Named(path, err)
		}
		err = d.add(path)
		if !errors.Is(err, errUnrecognised) {
			return err
		}
		if strings.EqualFold(filepath.Ext(path), ".csv") {
			d.Warnings = append(d.Warnings, fmt.Sprintf("Passed over %v.", err))
		} else if isGameFileName(path) {
			return err
		}
		return nil
	})
}

func isGameFileName(path string) bool {
	extension := strings.ToLower(filepath.Ext(strings.TrimSuffix(path, ".gz")))
	return extension == ".json" || len(extension) == 4 && strings.HasPrefix(extension, ".ev")
}

func (d *Dataset) add(path string) error {
	head, err := textfile.Head(path, 4096)
	if err != nil {
		return err
	}
	if retrosheet.IsZip(head) || retrosheet.IsEventFile(head) || isJSON(head) {
		d.gameFiles = append(d.gameFiles, path)
		return nil
	}
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	if err := d.ids.Read(path, text); !errors.Is(err, retrosheet.ErrNotCrosswalk) {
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

func isJSON(head []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) }

// Files is how many files hold games.
func (d *Dataset) Files() int { return len(d.gameFiles) }

// Games calls visit with each game, and done after each file.
func (d *Dataset) Games(visit func(*state.Game) error, done func()) error {
	for _, path := range d.gameFiles {
		if err := d.readGames(path, visit); err != nil {
			return err
		}
		done()
	}
	return nil
}

func (d *Dataset) readGames(path string, visit func(*state.Game) error) error {
	head, err := textfile.Head(path, 4)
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
