package output

import (
	"errors"

	"leadoff/internal/document"
	"leadoff/state/store"
)

// ErrNotFound means that no output has the name.
var ErrNotFound = errors.New("no such output")

var kind = document.Kind[Output]{
	Singular:    "output",
	Plural:      "outputs",
	Version:     Version,
	Limit:       200,
	ErrNotFound: ErrNotFound,
	StoredName:  checkName,
	New:         New,
}

// StoredIn returns the outputs in a store. Their names ignore case.
func StoredIn(logs store.Store) document.Collection[Output] {
	return document.NewCollection(logs, kind)
}
