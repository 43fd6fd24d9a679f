package live

import (
	"bytes"
	"time"
)

// Repeated is a message that holds a topic's whole state. It is sent again at
// intervals, so that a client can tell a quiet topic from a dead connection.
type Repeated struct {
	text  []byte
	frame Frame
	since time.Time
	every time.Duration
}

// Repeat returns a message with this text. That is old itself, which may be nil, if the text is the same.
func Repeat(old *Repeated, text []byte, every time.Duration) *Repeated {
	if old != nil && bytes.Equal(old.text, text) {
		return old
	}
	return &Repeated{text: text, frame: NewFrame(text), since: time.Now(), every: every}
}

// Repeater is one client's progress with Repeated messages. Its zero value is ready to use.
type Repeater struct {
	sent *Repeated
	next time.Time
}

// Send writes the message if it is new or due again, and returns when it next is.
func (r *Repeater) Send(c *Client, message *Repeated, now time.Time) (time.Time, error) {
	if message == r.sent && now.Before(r.next) {
		return r.next, nil
	}
	r.sent = message
	// All the clients of a message are due at one moment. Most of a lone write's
	// cost is waking a thread, and a burst pays that once.
	intervals := now.Sub(message.since)/message.every + 1
	r.next = message.since.Add(intervals * message.every)
	return r.next, c.Write(message.frame)
}
