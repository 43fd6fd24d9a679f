package live

import (
	"context"
	"errors"
	"slices"
	"time"

	"leadoff/internal/base/times"
	"leadoff/push/internal/freshness"
	"leadoff/state/store"
)

var errLogReplaced = errors.New("the log has been rolled back or begun again")

// Game is the topic of one game's log.
type Game = Topic[View]

// Games has a topic for each game that is being watched, by id.
type Games struct {
	*Topics[string, View]

	store      store.Store
	limits     freshness.Limits
	logChanged func(last *store.Entry)
}

// NewGames returns the topics of a store's games. logChanged is called, once for all clients, when a watched log has changed.
func NewGames(hub *Hub, logs store.Store, limits freshness.Limits, logChanged func(last *store.Entry)) *Games {
	g := &Games{store: logs, limits: limits, logChanged: logChanged}
	g.Topics = NewTopics(hub, g.load)
	return g
}

// Open is Topics.Open, but returns store.ErrNotFound for a game with no log.
// It succeeds while the store is unreachable, so that a client can be told so.
func (g *Games) Open(id string) (*Game, error) {
	game, err := g.Topics.Open(id)
	if err != nil {
		return nil, err
	}
	if game.Value().isMissing() {
		game.Close()
		return nil, store.ErrNotFound
	}
	return game, nil
}

func (g *Games) load(ctx context.Context, _ *Inputs, id string, old *View) Result[View] {
	if old == nil {
		old = &View{}
	}
	next, err := g.readView(ctx, id, old)
	if err != nil {
		next = g.failedView(id, old, err)
	}
	next.heartbeat = NewFrame(next.health.Latest().Heartbeat(id, next.at))

	changed := next.isNewsAfter(old)
	next.Revision = old.Revision
	if changed {
		next.Revision++
	}
	if next.logDiffers(old) {
		g.logChanged(&next.last().Entry)
	}
	// Polling also judges the game's health, which time alone can change.
	return Result[View]{Value: next, Changed: changed, Next: next.at.Add(PollEvery), Missing: next.isMissing()}
}

// readView returns the end of the store's log, reading only what the old view lacks.
func (g *Games) readView(ctx context.Context, id string, old *View) (*View, error) {
	head, recent, err := g.readRecent(ctx, id, old)
	if err != nil {
		return nil, err
	}
	next := &View{
		games:      g,
		game:       id,
		at:         time.Now(),
		epoch:      head.Epoch,
		recent:     recent,
		storeMoved: head.Moved,
		lostUntil:  old.lostUntil,
	}

	past := old.health
	switch {
	case old.isMissing():
		// A game that has only now begun has had no outage.
		past = nil
	case next.dropsEntriesOf(old):
		next.lostUntil = times.Later(old.lostUntil, old.last().Time)
		// Delayed clients have yet to reach the gap, and nobody knows where it begins.
		past = freshness.History{{Reason: freshness.StoreFailed}}
	}
	judged := g.limits.Judge(&next.last().Update, head, next.at)
	if next.last().Time.Before(next.lostUntil) {
		judged = freshness.Health{Reason: freshness.StoreFailed}
	}

	var notBefore time.Time
	switch {
	case len(past) == 0:
	case judged.IsStale() && next.logDiffers(old):
		// An entry that was written late reaches delayed clients at once, and may have been stale for a while.
		notBefore = past.Latest().Since()
	default:
		notBefore = old.at
	}
	next.health = past.With(judged, notBefore)
	return next, nil
}

func (g *Games) readRecent(ctx context.Context, id string, old *View) (store.Head, []*message, error) {
	if old.hasLog() {
		head, entries, err := g.store.Read(ctx, id, old.end())
		switch {
		case err != nil:
			return head, nil, err
		case head.Epoch == old.epoch && head.Seq < old.end():
			// Redis has rolled back, and the game's writer will begin a new epoch.
			return head, nil, errLogReplaced
		case head.Epoch == old.epoch:
			return head, slices.Concat(stillWanted(old.recent, time.Now()), messagesOf(entries)), nil
		}
	}

	// This log is new to the topic. Reading back now spares each delayed client a search of the store.
	head, _, err := store.ReadPage(ctx, g.store, id, 0, 0)
	if err != nil {
		return head, nil, err
	}
	head, entries, err := g.store.Read(ctx, id, max(head.Seq-maxRecent, 0))
	if err != nil {
		return head, nil, err
	}
	if len(entries) == 0 {
		return head, nil, errLogReplaced
	}
	// The copy lets go of the entries that are too old for any delay.
	return head, slices.Clone(stillWanted(messagesOf(entries), time.Now())), nil
}

// failedView keeps the old view's log, and warns clients not to trust it.
func (g *Games) failedView(id string, old *View, cause error) *View {
	next := &View{
		games:     g,
		game:      id,
		at:        time.Now(),
		epoch:     old.epoch,
		recent:    old.recent,
		lostUntil: old.lostUntil,
		failure:   cause,
		health:    old.health.With(freshness.Health{Reason: freshness.StoreFailed}, old.at),
	}
	isNewOutage := old.failure == nil || old.isMissing()
	if isNewOutage && !next.isMissing() && !g.hub.Stopping() {
		g.hub.config.Logger.Warn("cannot read the log; telling clients that advice is stale", "game", id, "error", cause)
	}
	return next
}
