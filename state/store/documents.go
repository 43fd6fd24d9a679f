package store

import (
	"context"
	"errors"
)

// Documents keeps small texts beside the logs, such as rosters. Each has a kind, which is
// a lowercase word, and a name, which may be any text. They are never pruned.
//
// This package's stores are all Documents. It is safe for concurrent use.
type Documents interface {
	// Document returns nil, and no error, for one that is not there.
	Document(ctx context.Context, kind, name string) ([]byte, error)
	// AllDocuments returns those of a kind, by name.
	AllDocuments(ctx context.Context, kind string) (map[string][]byte, error)
	// SwapDocument writes a document if it is still as it was read, and otherwise returns
	// ErrConflict. An empty text is one that is not there. Repeating a call that succeeded succeeds.
	SwapDocument(ctx context.Context, kind, name string, was, text []byte) error
}

// documentWatcher is a Store that announces changes to its documents.
type documentWatcher interface {
	WatchDocuments(ctx context.Context, changed func(kind, name string))
}

// WatchDocuments calls changed soon after each change to a document, on any node, until ctx ends.
// A change made through s itself is announced before SwapDocument returns. changed must not block.
//
// Calls can be repeated or lost, and a Store from another package may make none, so readers also poll.
func WatchDocuments(ctx context.Context, s Store, changed func(kind, name string)) {
	if watcher, ok := s.(documentWatcher); ok {
		watcher.WatchDocuments(ctx, changed)
		return
	}
	<-ctx.Done()
}

// DocumentsOf returns a Store's documents. A Store that keeps none has none to read, and fails to write any.
func DocumentsOf(s Store) Documents {
	if documents, ok := s.(Documents); ok {
		return documents
	}
	return noDocuments{}
}

type noDocuments struct{}

func (noDocuments) Document(context.Context, string, string) ([]byte, error) {
	return nil, nil
}

func (noDocuments) AllDocuments(context.Context, string) (map[string][]byte, error) {
	return nil, nil
}

func (noDocuments) SwapDocument(context.Context, string, string, []byte, []byte) error {
	return errors.New("this store keeps no documents")
}
