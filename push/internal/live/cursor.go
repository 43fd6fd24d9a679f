package live

import (
	"time"

	"leadoff/internal/base/times"
	"leadoff/push/internal/freshness"
	"leadoff/state/store"
)

const (
	// HeartbeatEvery is the longest that a client of a game goes without a message.
	HeartbeatEvery = 5 * time.Second
	// pageSize bounds what a client that is catching up holds in memory.
	pageSize = 16
)

// Cursor is the Stream of a game's updates and heartbeats. It is one client's place in the log.
type Cursor struct {
	game  *Game
	delay time.Duration
	// resumeAfter is the client's last position, until there is a log to check it against.
	resumeAfter *store.Position
	// sent is the position of the last entry that the client has. It is zero before the first.
	sent store.Position

	// caughtUp is set once the client has had what it missed, and its first heartbeat.
	caughtUp bool
	// sentReason is the one in the last heartbeat.
	sentReason    freshness.StaleReason
	nextHeartbeat time.Time
}

// NewCursor starts after a position, or with the latest update if that is nil or cannot be resumed from.
// A position without an epoch is taken to be in the present one. NewCursor may wait for the store.
func NewCursor(game *Game, delay time.Duration, after *store.Position) *Cursor {
	if v := game.Value(); after != nil && v.failure == nil && !v.reaches(*after) {
		// The client may come from a node that was a moment ahead.
		game.Refresh()
	}
	return &Cursor{game: game, delay: delay, resumeAfter: after}
}

// Send implements Stream.
func (c *Cursor) Send(client *Client, now time.Time) (time.Time, error) {
	v := c.game.Value()
	rest, err := c.sendUpdates(client, v, now)
	if err != nil {
		return time.Time{}, err
	}
	health, healthChanges := v.healthFor(rest.waiting, c.delay, now)
	if rest.outOfDate {
		health = freshness.Health{Reason: freshness.StoreFailed}
	}
	if err := c.sendHeartbeat(client, v, health, now); err != nil {
		return time.Time{}, err
	}
	return times.Earliest(c.nextHeartbeat, rest.again, healthChanges), nil
}

// sendUpdates sends all that is due, and returns the empty batch that says what is left.
func (c *Cursor) sendUpdates(client *Client, v *View, now time.Time) (batch, error) {
	for {
		b := c.next(v, now)
		if len(b.due) == 0 {
			return b, nil
		}
		for _, update := range b.due {
			if err := c.sendUpdate(client, update, now); err != nil {
				return batch{}, err
			}
		}
	}
}

func (c *Cursor) sendUpdate(client *Client, update *message, now time.Time) error {
	if err := client.Write(update.frame); err != nil {
		return err
	}
	c.sent = update.Position

	if c.caughtUp && c.delay == 0 {
		c.game.hub.metrics.latency.Observe(time.Since(update.Time).Seconds())
		// An update shows that the connection is alive as well as a heartbeat does.
		c.nextHeartbeat = now.Add(jittered(HeartbeatEvery))
	}
	return nil
}

// sendHeartbeat sends one on joining, when the health changes, and after a silence.
func (c *Cursor) sendHeartbeat(client *Client, v *View, health freshness.Health, now time.Time) error {
	if c.caughtUp && health.Reason == c.sentReason && now.Before(c.nextHeartbeat) {
		return nil
	}
	c.caughtUp = true
	c.sentReason = health.Reason
	c.nextHeartbeat = now.Add(jittered(HeartbeatEvery))
	if c.delay == 0 && health == v.health.Latest() {
		return client.Write(v.heartbeat)
	}
	return client.Write(NewFrame(health.Heartbeat(v.game, now.Add(-c.delay))))
}

// batch is what a cursor has for its client just now.
type batch struct {
	due []*message
	// waiting is the entry that the delay holds back next, if one comes after the client's last.
	waiting *message
	// again is when to look again, though the log has not changed. It is zero if there is no need.
	again time.Time
	// outOfDate is set when the client's last update is no longer current, and none can be sent in its place.
	outOfDate bool
}

// next returns the first entries that the client lacks and may have. The caller advances sent.
func (c *Cursor) next(v *View, now time.Time) batch {
	if !v.hasLog() {
		return batch{}
	}
	if c.resumeAfter != nil {
		if v.failure != nil && !v.reaches(*c.resumeAfter) {
			// The client may be ahead of a view that cannot be refreshed, and must not be sent an older update.
			return batch{outOfDate: true}
		}
		c.resume(v, *c.resumeAfter)
		c.resumeAfter = nil
	}
	b, err := c.read(v, now)
	if err != nil {
		return batch{again: now.Add(PollEvery), outOfDate: true}
	}
	return b
}

// resume continues after the entry that the client names, if the log has that position.
func (c *Cursor) resume(v *View, after store.Position) {
	switch {
	case !v.hasEpoch(after.Epoch):
		c.sent = after
	case after.Seq <= v.end() || v.storeMoved:
		// A client that is ahead of a log which Redis rolled back keeps its place
		// until the new epoch, so that it is sent no number twice.
		c.sent = store.Position{Epoch: v.epoch, Seq: after.Seq}
	}
}

func (c *Cursor) read(v *View, now time.Time) (batch, error) {
	if c.sent.Epoch != v.epoch {
		return c.join(v, now)
	}
	if c.sent.Seq >= v.end() {
		return batch{outOfDate: c.sent.Seq > v.end()}, nil
	}

	messages, err := v.after(c.sent.Seq, pageSize)
	if err != nil {
		return batch{}, err
	}
	for i, m := range messages {
		if !freshness.IsDue(&m.Entry, c.delay, now) {
			return batch{due: messages[:i], waiting: m, again: m.Time.Add(c.delay)}, nil
		}
	}
	return batch{due: messages}, nil
}

// join starts with the latest entry, for a client that has no place in this log to resume from.
func (c *Cursor) join(v *View, now time.Time) (batch, error) {
	latest, err := v.latestDue(c.delay, now)
	if err != nil {
		return batch{}, err
	}
	if latest != nil {
		return batch{due: []*message{latest}}, nil
	}

	first, err := v.message(1)
	if err != nil {
		return batch{}, err
	}
	// The updates that an earlier epoch still owed this client are gone.
	return batch{again: first.Time.Add(c.delay), outOfDate: c.sent.Epoch != ""}, nil
}
