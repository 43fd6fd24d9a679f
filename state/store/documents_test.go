package store

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/redistest"
)

func swapsDocuments(t *testing.T, s Store) {
	const kind, name = "notes", "../É {1}"
	documents := DocumentsOf(s)
	swap := func(was, text string) error {
		return documents.SwapDocument(t.Context(), kind, name, []byte(was), []byte(text))
	}
	want := func(text string) {
		t.Helper()
		one, err := documents.Document(t.Context(), kind, name)
		must(t, err)
		all, err := documents.AllDocuments(t.Context(), kind)
		must(t, err)
		if string(one) != text || string(all[name]) != text || len(all) != min(len(text), 1) {
			t.Errorf("got %q of %q, want %q", one, all, text)
		}
	}

	want("")
	must(t, swap("", "a"))
	must(t, swap("", "a"))
	wantError(t, "making it twice", swap("", "b"), ErrConflict)
	_, err := s.Prune(t.Context(), time.Now().Add(-time.Hour))
	must(t, err)
	want("a")

	var writers sync.WaitGroup
	var won atomic.Int32
	for _, text := range []string{"b", "c", "d", "e"} {
		writers.Go(func() {
			if swap("a", text) == nil {
				won.Add(1)
				must(t, swap(text, ""))
			}
		})
	}
	writers.Wait()
	if won.Load() != 1 {
		t.Errorf("%d writers swapped the same version", won.Load())
	}
	want("")
}

// announcesDocuments writes through one store and watches through another, which may be the same.
func announcesDocuments(t *testing.T, writer, watcher Store) {
	var announced, mistakenForGame atomic.Bool
	var watching sync.WaitGroup
	t.Cleanup(watching.Wait)
	watching.Go(func() {
		WatchDocuments(t.Context(), watcher, func(kind, name string) {
			if kind == "signs" && name == "a/b" {
				announced.Store(true)
			}
		})
	})
	watching.Go(func() {
		watcher.Watch(t.Context(), func(game string) {
			if strings.Contains(game, "signs") {
				mistakenForGame.Store(true)
			}
		})
	})

	// The first writes may come before the subscription.
	text := ""
	eventually.True(t, "a notice of the document", func() bool {
		must(t, DocumentsOf(writer).SwapDocument(t.Context(), "signs", "a/b", []byte(text), []byte(text+"x")))
		text += "x"
		return announced.Load()
	})
	if mistakenForGame.Load() {
		t.Error("Watch reported a document as a game")
	}
}

func TestAnotherNodeIsNotifiedOfAChangedDocument(t *testing.T) {
	t.Parallel()
	url := redistest.Start(t).URL()
	announcesDocuments(t, openRedis(t, url), openRedis(t, url))
}
