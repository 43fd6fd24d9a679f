package store

import (
	"context"
	"strings"
	"sync"
)

// A notice says what has changed: a game's id, or a document's "kind/name". A game's id never has
// a slash. Both share one Redis channel, because a user's ACL may allow only that one.
const noticeSeparator = "/"

func documentNotice(kind, name string) string {
	return kind + noticeSeparator + name
}

// gameNotices returns a receiver that calls changed for notices about games.
func gameNotices(changed func(game string)) func(notice string) {
	return func(notice string) {
		if !strings.Contains(notice, noticeSeparator) {
			changed(notice)
		}
	}
}

// documentNotices returns a receiver that calls changed for notices about documents.
func documentNotices(changed func(kind, name string)) func(notice string) {
	return func(notice string) {
		if kind, name, isDocument := strings.Cut(notice, noticeSeparator); isDocument {
			changed(kind, name)
		}
	}
}

// watchers is the set of this process's subscribers to notices.
type watchers struct {
	mu  sync.Mutex
	all map[*watcher]struct{}
}

type watcher struct {
	receive func(notice string)
}

// watch calls receive with each notice, and returns when ctx ends.
func (ws *watchers) watch(ctx context.Context, receive func(notice string)) {
	w := &watcher{receive: receive}
	ws.mu.Lock()
	if ws.all == nil {
		ws.all = map[*watcher]struct{}{}
	}
	ws.all[w] = struct{}{}
	ws.mu.Unlock()

	<-ctx.Done()

	ws.mu.Lock()
	delete(ws.all, w)
	ws.mu.Unlock()
}

func (ws *watchers) notify(notice string) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		w.receive(notice)
	}
}
