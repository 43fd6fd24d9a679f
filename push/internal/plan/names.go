package plan

import (
	"slices"
	"strings"
	"unicode"
)

// surnamePrefixes begin a surname of several words, and nameSuffixes are no part of it.
var (
	surnamePrefixes = []string{"da", "de", "del", "den", "der", "di", "la", "le", "los", "st.", "van", "von"}
	nameSuffixes    = []string{"jr", "jr.", "sr", "sr.", "ii", "iii", "iv"}
)

// surnameOf returns the whole name if no part of it looks like a surname.
func surnameOf(name string) string {
	// A sheet may have "Ames, Al".
	beforeComma, _, _ := strings.Cut(name, ",")
	parts := strings.Fields(beforeComma)
	if n := len(parts); n > 1 && slices.Contains(nameSuffixes, strings.ToLower(parts[n-1])) {
		parts = parts[:n-1]
	}
	start := len(parts) - 1
	if start < 0 || strings.ContainsAny(parts[start], "#0123456789") {
		return name
	}
	for start > 0 && slices.Contains(surnamePrefixes, strings.ToLower(parts[start-1])) {
		start--
	}
	return strings.Join(parts[start:], " ")
}

// setSurnames gives each of a list of players the name that a coach would call him by. That is his
// whole name if another of them has his surname.
func setSurnames(players []Player) {
	sharers := map[string]int{}
	for _, p := range players {
		sharers[surnameOf(p.Name)]++
	}
	for i := range players {
		if surname := surnameOf(players[i].Name); sharers[surname] == 1 {
			players[i].Surname = Fitted(surnameWidth, surname)
		}
	}
}

// A wristband cannot grow to fit a name, and a browser shrinks the whole plan if one table is too wide
// for the paper. So names are measured here, a little generously, in ems of the pages' bold type.

const (
	// surnameWidth has room for about 32 letters.
	surnameWidth = 16
	// smallestType is the share of its size that a name may be shrunk to before it is cut.
	smallestType = 0.68
)

func widthOf(text string) float64 {
	width := 0.0
	for _, r := range text {
		switch {
		case strings.ContainsRune("fijlrtI .,'’-", r):
			width += 0.34
		case strings.ContainsRune("mwMW@%…", r):
			width += 0.82
		case r > unicode.MaxLatin1 && !unicode.Is(unicode.Latin, r):
			// It comes from some other font.
			width += 1.1
		case unicode.IsLower(r):
			width += 0.52
		default:
			width += 0.62
		}
	}
	return width
}

// Fitted cuts a text in the middle if it is wider than some ems. Its end stays, since that may be
// all that tells two names apart.
func Fitted(ems float64, text string) string {
	const endKept = 3
	letters := []rune(text)
	for start := len(letters) - endKept - 1; widthOf(text) > ems && start > 0; start-- {
		text = string(letters[:start]) + "…" + string(letters[len(letters)-endKept:])
	}
	return text
}

// Label is a name made to fit a space.
type Label struct {
	Text string
	// Size is a percentage of the type around it.
	Size int
}

// LabelWithin shrinks a text that is wider than some ems, and cuts it only if that is not enough.
func LabelWithin(ems float64, text string) Label {
	text = Fitted(ems/smallestType, text)
	return Label{Text: text, Size: int(100 * min(ems/widthOf(text), 1))}
}

// NameWithin returns his whole name if that fits in some ems beside his number, and otherwise his surname.
func (p Player) NameWithin(ems float64) Label {
	if widthOf(p.Number+p.Name) <= ems {
		return LabelWithin(ems, p.Name)
	}
	return p.SurnameWithin(ems)
}

// SurnameWithin returns his surname, made to fit in some ems beside his number.
func (p Player) SurnameWithin(ems float64) Label {
	return LabelWithin(ems-widthOf(p.Number), p.Surname)
}
