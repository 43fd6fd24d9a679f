package output

import (
	"context"
	"encoding/json"
	"errors"

	"leadoff/internal/document"
	"leadoff/state/store"
)

const (
	// kind is that of an output among the store's documents.
	kind        = "outputs"
	mostOutputs = 200
)

// ErrNotFound means that no output has the name.
var ErrNotFound = errors.New("no such output")

// Shelf is the outputs in a store. It holds nothing itself, so any node may have one.
// What a user gave wrongly, and an output that cannot be read, is a state.Refusal.
type Shelf struct {
	Documents store.Documents
}

// All returns the outputs in order of name. With a state.Refusal, it returns those that it can read.
func (s Shelf) All(ctx context.Context) ([]Output, error) {
	return document.All(ctx, s.Documents, kind, decode)
}

// Get takes a name in either case.
func (s Shelf) Get(ctx context.Context, name string) (Output, error) {
	name, text, err := s.find(ctx, name)
	if err != nil {
		return Output{}, err
	}
	return decode(name, text)
}

// find returns an output's name and text as they are stored.
func (s Shelf) find(ctx context.Context, name string) (string, []byte, error) {
	name, err := checkName(name)
	if err != nil {
		return "", nil, ErrNotFound
	}
	text, err := s.Documents.Document(ctx, kind, name)
	if err == nil && len(text) == 0 {
		err = ErrNotFound
	}
	return name, text, err
}

func decode(name string, text []byte) (Output, error) {
	o := New(name)
	err := document.Decode("output "+name, text, Version, &o)
	return o, err
}

// Put makes or changes an output. If another change gets in first, this one is made on top of it.
func (s Shelf) Put(ctx context.Context, name string, change Change) (Output, error) {
	if _, err := checkName(name); err != nil {
		return Output{}, err
	}
	for {
		// Each conflict is another's success, so this ends as soon as they pause.
		o, err := s.tryPut(ctx, name, change)
		if !errors.Is(err, store.ErrConflict) || ctx.Err() != nil {
			return o, err
		}
	}
}

func (s Shelf) tryPut(ctx context.Context, name string, change Change) (Output, error) {
	name, was, err := s.find(ctx, name)
	o := New(name)
	switch {
	case errors.Is(err, ErrNotFound):
		err = s.checkRoom(ctx)
	case err == nil:
		o, err = decode(name, was)
	}
	if err != nil {
		return o, err
	}

	if err := o.Apply(change); err != nil {
		return o, err
	}
	text, err := json.MarshalIndent(o, "", "  ")
	if err != nil {
		return o, err
	}
	return o, s.Documents.SwapDocument(ctx, kind, name, was, text)
}

func (s Shelf) checkRoom(ctx context.Context) error {
	texts, err := s.Documents.AllDocuments(ctx, kind)
	if len(texts) >= mostOutputs {
		return refuse("A store holds at most %d outputs. Remove one first.", mostOutputs)
	}
	return err
}

// Remove forgets an output, even one that cannot be read. Its graphics go blank.
func (s Shelf) Remove(ctx context.Context, name string) error {
	name, was, err := s.find(ctx, name)
	if err != nil {
		return err
	}
	return s.Documents.SwapDocument(ctx, kind, name, was, nil)
}
