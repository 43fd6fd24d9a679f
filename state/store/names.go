package store

import (
	"crypto/rand"
	"regexp"
	"strings"
)

// nameLength gives 50 random bits.
const nameLength = 10

// NewName returns a random name for an epoch, a holder or a game.
func NewName() string {
	return strings.ToLower(rand.Text()[:nameLength])
}

var validID = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,63}$`)

// checkID keeps ids safe as file names and Redis keys. No game can have an id
// that is not, so the error is ErrNotFound.
func checkID(game string) error {
	if !validID.MatchString(game) {
		return ErrNotFound
	}
	return nil
}
