package roster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"leadoff/internal/base/label"
	"leadoff/internal/document"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// kind is that of a roster among the store's documents.
	kind        = "rosters"
	mostRosters = 500
	// tries is how often a change is made again when others get in first.
	tries = 5
)

var (
	// ErrNotFound means that no roster has the label.
	ErrNotFound = errors.New("no such roster")
	// ErrChanged means that a roster is no longer at the revision that a change was made on.
	ErrChanged = errors.New("the roster has changed")
)

// Shelf is the rosters in a store. It holds nothing itself, so any node may have one.
// What a user gave wrongly is a state.Refusal.
type Shelf struct {
	Store store.Store
}

// All returns the rosters in order of name. With a state.Refusal, it returns those that it can read.
func (s Shelf) All(ctx context.Context) ([]*Roster, error) {
	rosters, err := document.All(ctx, store.DocumentsOf(s.Store), kind, decode)
	slices.SortStableFunc(rosters, func(a, b *Roster) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return rosters, err
}

// Get takes a label in either case.
func (s Shelf) Get(ctx context.Context, name string) (*Roster, error) {
	r, _, err := s.read(ctx, name)
	return r, err
}

func (s Shelf) read(ctx context.Context, name string) (*Roster, []byte, error) {
	name = strings.ToUpper(name)
	if label.Check(name, nil) != nil {
		return nil, nil, ErrNotFound
	}
	text, err := store.DocumentsOf(s.Store).Document(ctx, kind, name)
	if err != nil {
		return nil, nil, err
	}
	if len(text) == 0 {
		return nil, nil, ErrNotFound
	}
	r, err := decode(name, text)
	return r, text, err
}

func decode(name string, text []byte) (*Roster, error) {
	var r Roster
	if err := document.Decode("roster "+name, text, Version, &r); err != nil {
		return nil, err
	}
	return &r, nil
}

// Create stores a new team, and gives it a label if it has none.
func (s Shelf) Create(ctx context.Context, r *Roster) error {
	teams, err := s.Teams(ctx)
	if err != nil {
		return err
	}
	if err := teams.admit(r); err != nil {
		return err
	}
	return s.write(ctx, r, nil)
}

// Replace puts a roster in the place of the one with its label. Its revision is that of the copy it was made from, or 0 for any.
func (s Shelf) Replace(ctx context.Context, r *Roster) (*Roster, error) {
	teams, err := s.Teams(ctx)
	if err != nil {
		return nil, err
	}
	return s.Change(ctx, r.Label, func(stored *Roster) error {
		if r.Revision != 0 && r.Revision != stored.Revision {
			return ErrChanged
		}
		stored.Name = r.Name
		stored.Players = r.Players
		return teams.checkName(stored)
	})
}

// Change edits a stored roster, and returns it. It may call edit more than once.
func (s Shelf) Change(ctx context.Context, name string, edit func(*Roster) error) (*Roster, error) {
	for range tries {
		r, was, err := s.read(ctx, name)
		if err != nil {
			return nil, err
		}
		if err := edit(r); err != nil {
			return nil, err
		}
		if err := s.write(ctx, r, was); !errors.Is(err, ErrChanged) {
			return r, err
		}
	}
	return nil, ErrChanged
}

// Remove forgets a team. Its games keep their players.
func (s Shelf) Remove(ctx context.Context, name string) error {
	r, was, err := s.read(ctx, name)
	if err != nil {
		return err
	}
	return s.swap(ctx, r.Label, was, nil)
}

// KeepTimes stores what a game has learnt of a player, if he is on the team's roster.
func (s Shelf) KeepTimes(ctx context.Context, name, id string, throws state.Hand, times state.Times) error {
	_, err := s.Change(ctx, name, func(r *Roster) error {
		i := slices.IndexFunc(r.Players, func(p Player) bool { return p.ID == id })
		if i < 0 {
			return ErrNotFound
		}
		p := &r.Players[i]
		p.Throws = cmp.Or(throws, p.Throws)
		p.Steal = cmp.Or(times.Steal, p.Steal)
		p.Delivery = cmp.Or(times.Delivery, p.Delivery)
		p.Pop = cmp.Or(times.Pop, p.Pop)
		return nil
	})
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}

func (s Shelf) write(ctx context.Context, r *Roster, was []byte) error {
	if err := r.tidy(); err != nil {
		return err
	}
	r.Version = Version
	r.Revision++
	text, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return s.swap(ctx, r.Label, was, text)
}

func (s Shelf) swap(ctx context.Context, name string, was, text []byte) error {
	err := store.DocumentsOf(s.Store).SwapDocument(ctx, kind, name, was, text)
	if errors.Is(err, store.ErrConflict) {
		return ErrChanged
	}
	return err
}
