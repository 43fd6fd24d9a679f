package retrosheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"path"
	"regexp"

	"leadoff/internal/base/textfile"
	"leadoff/state"
)

// IsZip reports whether data starts like a zip archive.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

var eventFileName = regexp.MustCompile(`(?i)^[^.].*\.ev[a-z]$`)

// ReadZip calls visit with each game in the event files of a season's archive. Players' hands come
// from the archive's roster files.
func ReadZip(name string, ids Crosswalk, visit func(*state.Game) error) error {
	return ScanZip(name, ids, stopAtError(visit))
}

// ScanZip is like ReadZip, but reports an unreadable game in its Account and continues, as Scan does.
func ScanZip(name string, ids Crosswalk, visit func(Account) error) error {
	archive, err := zip.OpenReader(name)
	if err != nil {
		return textfile.WithPath(name, fmt.Errorf("open archive, which may be cut short: %w", err))
	}
	defer archive.Close()
	hands, err := handsIn(name, archive.File, ids)
	if err != nil {
		return err
	}
	visitWithHands := func(account Account) error {
		account.Game.Hands = hands
		return visit(account)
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
			return textfile.WithPath(memberName, err)
		}
		if err := Scan(memberName, text, ids, visitWithHands); err != nil {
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
