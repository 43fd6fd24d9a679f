package roster

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"leadoff/internal/base/label"
	"leadoff/internal/document"
	"leadoff/state/store"
)

const maxRosters = 500

// DocumentKind is what the store calls rosters, as in its notices of a change.
const DocumentKind = "rosters"

var (
	// ErrNotFound means that no roster has the label.
	ErrNotFound = errors.New("no such roster")
	// ErrChanged means that a change was made to an old revision of a roster.
	ErrChanged = errors.New("the roster has changed")
)

var kind = document.Kind[Roster]{
	Singular:    "roster",
	Plural:      DocumentKind,
	Version:     Version,
	Limit:       maxRosters,
	ErrNotFound: ErrNotFound,
	StoredName:  storedLabel,
	New:         func(string) Roster { return Roster{} },
}

func storedLabel(name string) (string, error) {
	name = strings.ToUpper(name)
	return name, label.Check(name, nil)
}

// Stored is the rosters in a store. It adds their rules to a document.Collection:
// unique names and labels, and a revision that counts each change. Bad input is a state.Refusal.
type Stored struct {
	rosters document.Collection[Roster]
	logs    store.Store
}

// StoredIn returns the rosters in a store.
func StoredIn(logs store.Store) Stored {
	return Stored{rosters: document.NewCollection(logs, kind), logs: logs}
}

// All returns the rosters in order of name, and apart from them those that cannot be read.
func (s Stored) All(ctx context.Context) ([]*Roster, []*document.Unreadable, error) {
	stored, unreadable, err := s.rosters.All(ctx)
	rosters := make([]*Roster, len(stored))
	for i := range stored {
		rosters[i] = &stored[i]
	}
	slices.SortStableFunc(rosters, func(a, b *Roster) int {
		return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	return rosters, unreadable, err
}

// Get returns the roster with this label, ignoring case, or ErrNotFound.
func (s Stored) Get(ctx context.Context, label string) (*Roster, error) {
	r, err := s.rosters.Get(ctx, label)
	if err != nil {
		return nil, err
	}
	return &r, nil
}

// Create stores a new team, and gives it a label if it has none.
func (s Stored) Create(ctx context.Context, r *Roster) error {
	lock, teams, err := s.lockTeams(ctx)
	if err != nil {
		return err
	}
	defer lock.release(ctx)
	r.Counted = nil
	if err := teams.add(r); err != nil {
		return err
	}
	r.noteCreated()
	return s.insert(ctx, r)
}

// insert stores a roster whose name and label have been checked.
func (s Stored) insert(ctx context.Context, r *Roster) error {
	if err := r.nextRevision(); err != nil {
		return err
	}
	err := s.rosters.Create(ctx, r.Label, *r)
	if errors.Is(err, document.ErrExists) {
		// Someone else took the label after it was checked.
		return ErrChanged
	}
	return err
}

// Replace overwrites the roster that has r's label, even a damaged one. It returns ErrChanged unless
// r's revision is the stored one, or 0.
func (s Stored) Replace(ctx context.Context, r *Roster) (*Roster, error) {
	current, err := s.Get(ctx, r.Label)
	if document.IsDamaged(err) {
		return r, s.Create(ctx, r)
	}
	if err != nil {
		return nil, err
	}

	// Only a new name has to be checked against every other team's.
	if r.Name != current.Name {
		lock, teams, err := s.lockTeams(ctx)
		if err != nil {
			return nil, err
		}
		defer lock.release(ctx)
		if err := teams.checkName(r.Name, current.Label); err != nil {
			return nil, err
		}
	}
	return s.Change(ctx, r.Label, func(stored *Roster) error {
		if r.Revision != 0 && r.Revision != stored.Revision {
			return ErrChanged
		}
		stored.Name = r.Name
		stored.Players = r.Players
		stored.Level = r.Level
		stored.League = r.League
		stored.Defence = r.Defence
		return nil
	})
}

// Change edits a stored roster, and returns it. It may call edit more than once.
func (s Stored) Change(ctx context.Context, label string, edit func(*Roster) error) (*Roster, error) {
	changed, err := s.rosters.Update(ctx, label, func(r *Roster) error {
		before := r.clone()
		if err := edit(r); err != nil {
			return err
		}
		if err := r.nextRevision(); err != nil {
			return err
		}
		r.noteEdits(before, time.Now())
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &changed, nil
}

// Remove deletes a team. Its games keep their players.
func (s Stored) Remove(ctx context.Context, label string) error {
	// A newer release's roster is not deleted unseen.
	if _, err := s.Get(ctx, label); err != nil && !document.IsDamaged(err) {
		return err
	}
	return s.rosters.Remove(ctx, label)
}

// ChangePlayer edits one player, and may call edit more than once. It does nothing if the
// team has no roster that can be read, or he is not on it.
func (s Stored) ChangePlayer(ctx context.Context, label, id string, edit func(*Player)) error {
	_, err := s.Change(ctx, label, func(r *Roster) error {
		i := r.indexOf(id)
		if i < 0 {
			return ErrNotFound
		}
		edit(&r.Players[i])
		return nil
	})
	return unlessAbsent(err)
}

// unlessAbsent drops the error for a roster that is missing or damaged, which must not stop a game.
func unlessAbsent(err error) error {
	if errors.Is(err, ErrNotFound) || document.IsDamaged(err) {
		return nil
	}
	return err
}

// nextRevision checks a roster, and sets its version and revision for writing.
func (r *Roster) nextRevision() error {
	if err := r.normalise(); err != nil {
		return err
	}
	r.Version = r.version()
	r.Revision++
	return nil
}
