package push

import (
	"errors"
	"math/rand/v2"
	"net"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"
)

const (
	heartbeatEvery = 5 * time.Second
	pingEvery      = 20 * time.Second
	// A client is dropped when a write waits writeWait, or it answers no ping for silenceWait.
	writeWait   = 5 * time.Second
	silenceWait = 3 * pingEvery
	// Clients have nothing to say.
	maxIncoming = 512
)

// dropReason labels leadoff_clients_dropped_total.
type dropReason string

const (
	tooSlow   dropReason = "slow"
	silent    dropReason = "silent"
	talkative dropReason = "talkative"
)

// client is one websocket. At rest it has one goroutine, which reads; another
// exists only while there is something to write.
type client struct {
	conn    *websocket.Conn
	topic   *topic
	address netip.Addr
	delay   time.Duration
	wakeUps atomic.Int32

	// The rest belongs to whichever goroutine is flushing.
	epoch              string
	sent               int // the number of the last entry sent
	reason             string
	greeted, gone      bool
	nextBeat, nextPing time.Time
	timer              *time.Timer
	alarm              time.Time // when timer rings
}

// wake makes sure that the client is brought up to date soon. It never blocks.
func (c *client) wake() {
	if c.wakeUps.Add(1) == 1 {
		go c.flush()
	}
}

func (c *client) flush() {
	for seen := c.wakeUps.Load(); seen > 0; seen = c.wakeUps.Add(-seen) {
		if c.gone {
			continue
		}
		err := c.catchUp()
		if timedOut(err) {
			c.drop(tooSlow)
		}
		if c.gone = err != nil; c.gone {
			c.conn.Close()
		}
	}
}

func (c *client) catchUp() error {
	v, now := c.topic.view.Load(), time.Now()
	if c.topic.hub.ctx.Err() != nil {
		return errors.Join(errStopping, c.goodbye(websocket.CloseGoingAway, "the server is stopping"))
	}
	due := v.due(c.delay, now)
	if c.epoch != v.epoch && due > 0 {
		c.epoch, c.sent = v.epoch, due-1 // no place to resume from, so the latest
	}
	for ; c.epoch == v.epoch && c.sent < due; c.sent++ {
		if err := c.write(v.log[c.sent].frame); err != nil {
			return err
		}
		if c.greeted && c.delay == 0 {
			c.nextBeat = now.Add(jittered(heartbeatEvery)) // an update shows as much life
			c.topic.hub.metrics.latency.Observe(time.Since(v.log[c.sent].Time).Seconds())
		}
	}
	if err := c.beat(v, now); err != nil {
		return err
	}
	next := c.nextBeat
	if due < len(v.log) && v.log[due].Time.Add(c.delay).Before(next) {
		next = v.log[due].Time.Add(c.delay)
	}
	if c.timer == nil {
		c.alarm, c.timer = next, time.AfterFunc(next.Sub(now), c.wake)
	} else if !c.alarm.After(now) || next.Before(c.alarm) { // an alarm that rings early is set again
		c.alarm = next
		c.timer.Reset(next.Sub(now))
	}
	return nil
}

// beat sends a heartbeat on joining, when the health changes, and after a silence.
func (c *client) beat(v *view, now time.Time) error {
	if !c.greeted {
		c.nextPing = now.Add(jittered(pingEvery))
	} else if now.After(c.nextPing) {
		c.nextPing = now.Add(pingEvery)
		if err := c.conn.WriteControl(websocket.PingMessage, nil, now.Add(writeWait)); err != nil {
			return err
		}
	}
	if c.greeted && c.reason == v.health.Reason && now.Before(c.nextBeat) {
		return nil
	}
	c.nextBeat = now.Add(jittered(heartbeatEvery))
	c.greeted, c.reason = true, v.health.Reason
	return c.write(v.heartbeat)
}

// jittered keeps clients that joined together from being due together.
func jittered(d time.Duration) time.Duration { return d - rand.N(d/4) }

func (c *client) write(frame *websocket.PreparedMessage) error {
	if err := c.conn.SetWriteDeadline(time.Now().Add(writeWait)); err != nil {
		return err
	}
	return c.conn.WritePreparedMessage(frame)
}

func (c *client) goodbye(code int, text string) error {
	return c.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, text), time.Now().Add(time.Second))
}

// read waits for the client to leave or go silent, and then lets it go.
func (c *client) read() {
	hub := c.topic.hub
	defer hub.close(c.topic)
	defer hub.leave(c.address)
	defer c.topic.remove(c)
	defer c.conn.Close()

	alive := func(string) error { return c.conn.SetReadDeadline(time.Now().Add(silenceWait)) }
	c.conn.SetReadLimit(maxIncoming)
	c.conn.SetPongHandler(alive)
	err := alive("")
	// Some clients send a keep-alive of their own; a burst of them is not that.
	for burst, since := 0, time.Now(); err == nil; burst++ {
		if time.Since(since) > time.Second {
			burst, since = 0, time.Now()
		} else if burst > 20 {
			err = errors.Join(websocket.ErrReadLimit, c.goodbye(websocket.ClosePolicyViolation, "too many messages"))
			break
		}
		_, _, err = c.conn.NextReader()
	}
	if timedOut(err) {
		c.drop(silent)
	} else if errors.Is(err, websocket.ErrReadLimit) {
		c.drop(talkative)
	}
}

func (c *client) drop(reason dropReason) {
	c.topic.hub.metrics.dropped.WithLabelValues(string(reason)).Inc()
	c.topic.hub.config.Logger.Debug("dropped a client", "game", c.topic.game, "address", c.address, "reason", reason)
}

func timedOut(err error) bool {
	netErr, ok := errors.AsType[net.Error](err)
	return ok && netErr.Timeout()
}
