// Package document reads the versioned JSON that a store keeps beside its logs, such as rosters and outputs.
package document

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"leadoff/state"
	"leadoff/state/store"
)

// Decode refuses a text that is damaged, or whose version is later than the newest that is known.
// Its error is a state.Refusal, which calls the text by a title such as "roster OWL".
func Decode(title string, text []byte, newest int, into any) error {
	// A later format may have changed a field's type. That is no damage, so the version is judged first.
	var header struct{ Version int }
	if json.Unmarshal(text, &header) == nil && header.Version > newest {
		return state.Refusal(fmt.Sprintf("The %s has format version %d, and this Leadoff reads version %d.", title, header.Version, newest))
	}
	if err := json.Unmarshal(text, into); err != nil {
		return state.Refusal(fmt.Sprintf("The stored %s is damaged: %v.", title, err))
	}
	return nil
}

// All returns the documents of a kind in order of name. If decode fails for some, it returns the rest with the first error.
func All[T any](ctx context.Context, documents store.Documents, kind string, decode func(name string, text []byte) (T, error)) ([]T, error) {
	texts, err := documents.AllDocuments(ctx, kind)
	if err != nil {
		return nil, err
	}
	all := []T{}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		decoded, unreadable := decode(name, texts[name])
		if unreadable == nil {
			all = append(all, decoded)
		}
		err = cmp.Or(err, unreadable)
	}
	return all, err
}
