package store

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"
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
		t.Errorf("%d writers changed one reading", won.Load())
	}
	want("")
}
