// Package retrosheet reads Retrosheet event files into the same plays that the
// live feed gives. Retrosheet has no step-offs, so its disengagements are
// pickoff throws only.
package retrosheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"
	"regexp"
	"strings"

	"leadoff/internal/textfile"
	"leadoff/state"
)

var firstRecord = regexp.MustCompile(`(?i)\A(?:[\s,"]*\n|"?com"?,.*\n)*\s*"?id"?,`)

// IsEventFile reports whether UTF-8 text starts as an event file does.
func IsEventFile(text []byte) bool { return firstRecord.Match(text[:min(len(text), 4096)]) }

// IsZip reports whether data starts as a zip archive does.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

var eventFileName = regexp.MustCompile(`(?i)^[^.].*\.ev[a-z]$`)

// ReadZip calls visit with each game in the event files of a season's archive.
// The games have the hands that its roster files give.
func ReadZip(name string, ids Crosswalk, visit func(*state.Game) error) error {
	archive, err := zip.OpenReader(name)
	if err != nil {
		return textfile.Named(name, fmt.Errorf("open archive, which may be cut short: %w", err))
	}
	defer archive.Close()
	hands, err := handsIn(name, archive.File, ids)
	if err != nil {
		return err
	}
	visitWithHands := func(game *state.Game) error {
		game.Hands = hands
		return visit(game)
	}

	found := false
	for _, member := range archive.File {
		if !eventFileName.MatchString(path.Base(member.Name)) {
			continue
		}
		found = true
		memberName := name + ": " + member.Name
		text, err := readMember(member)
		if err != nil {
			return textfile.Named(memberName, err)
		}
		if err := Read(memberName, text, ids, visitWithHands); err != nil {
			return err
		}
	}
	if !found {
		return fmt.Errorf("%s: the archive has no Retrosheet event files (.EVA, .EVN)", name)
	}
	return nil
}

func readMember(member *zip.File) ([]byte, error) {
	file, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := textfile.ReadAll(file, textfile.MaxSize)
	if err != nil {
		return nil, err
	}
	return textfile.Decode(data)
}

// Read calls visit with each game in one event file's UTF-8 text.
func Read(name string, text []byte, ids Crosswalk, visit func(*state.Game) error) error {
	var sheet *scoresheet
	finish := func(line int) error {
		if sheet == nil {
			return nil
		}
		if !sheet.complete() {
			return fmt.Errorf("%s: line %d: game %s is cut short", name, line, sheet.game.ID)
		}
		return visit(sheet.game)
	}
	number := 0
	for line := range strings.Lines(string(text)) {
		number++
		fields := split(line)
		var err error
		switch kind := strings.ToLower(fields[0]); {
		case kind == "" && strings.Trim(line, ", \t\r\n") == "", kind == "com":
		case kind == "id" && len(fields) > 1:
			if err := finish(number - 1); err != nil {
				return err
			}
			sheet = newScoresheet(fields[1], ids)
		case sheet == nil:
			err = errors.New("a record comes before any game's id")
		default:
			err = sheet.record(kind, fields[1:])
		}
		if err != nil {
			return fmt.Errorf("%s: line %d: %w", name, number, err)
		}
	}
	if sheet == nil {
		return fmt.Errorf("%s: it holds no games", name)
	}
	return finish(number)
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
