package store

import (
	"context"
	"strings"
	"sync"
)

// A notice says what has changed: a game's id, or a document's kind and name with a slash between.
// No game's id has a slash. Both kinds share one Redis channel, which is all that a user's ACL may allow.
const noticeSeparator = "/"

func documentNotice(kind, name string) string {
	return kind + noticeSeparator + name
}

// gameNotices passes on the notices that are about games.
func gameNotices(changed func(game string)) func(notice string) {
	return func(notice string) {
		if !strings.Contains(notice, noticeSeparator) {
			changed(notice)
		}
	}
}

// documentNotices passes on the notices that are about documents.
func documentNotices(changed func(kind, name string)) func(notice string) {
	return func(notice string) {
		if kind, name, isDocument := strings.Cut(notice, noticeSeparator); isDocument {
			changed(kind, name)
		}
	}
}

// watchers is who in this process wants to hear of each change.
type watchers struct {
	mu  sync.Mutex
	all map[*watcher]struct{}
}

type watcher struct {
	receive func(notice string)
}

// watch has receive called until ctx ends, and returns then.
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

func (ws *watchers) tell(notice string) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		w.receive(notice)
	}
}
