package statsapi

import (
	"context"
	"log/slog"
	"net/url"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"leadoff/feed/internal/remote"
	"leadoff/internal/base/pause"
)

const (
	// A subscriber is expected to send this text every so often.
	keepAliveText  = "Gameday5"
	keepAliveEvery = 10 * time.Second

	maxNoticeBytes = 64 << 10
	waitingNotices = 16

	firstReconnect   = 250 * time.Millisecond
	slowestReconnect = time.Minute
	// soundAfter is how long a socket must last for its loss to count as a new fault.
	soundAfter = time.Minute
)

// notice says only that something changed. Its gamePk is sometimes a string and
// sometimes a number, and is not needed.
type notice struct {
	TimeStamp   string `json:"timeStamp"`
	UpdateID    string `json:"updateId"`
	ChangeEvent struct {
		Type string `json:"type"`
	} `json:"changeEvent"`
}

func (n *notice) fullRefresh() bool {
	return n.ChangeEvent.Type == "full_refresh"
}

// isNewsAfter reports whether a notice may tell of more than the document with
// this timecode has. One change is often announced twice, under different ids.
func (n *notice) isNewsAfter(timecode string) bool {
	// Timecodes are in the order of time when they are compared as text.
	return n.TimeStamp == "" || n.TimeStamp > timecode || n.fullRefresh()
}

// listener passes on one game's push notices.
type listener struct {
	address string
	logger  *slog.Logger
	notices chan notice
}

func newListener(pushURL, pk string, logger *slog.Logger) *listener {
	return &listener{
		address: pushURL + "/api/v1/game/push/subscribe/gameday/" + url.PathEscape(pk),
		logger:  logger,
		notices: make(chan notice, waitingNotices),
	}
}

// run reconnects until ctx ends. It heeds no close code, not even "game over":
// the document decides that, and then the follower ends ctx.
func (l *listener) run(ctx context.Context) {
	retry := remote.NewBackoff(firstReconnect, slowestReconnect)
	for {
		began := time.Now()
		err := l.subscribe(ctx)
		if ctx.Err() != nil {
			return
		}
		l.logger.Info("no push notices for now; polling goes on", "error", err)

		if time.Since(began) > soundAfter {
			retry.Reset()
		}
		if pause.For(ctx, retry.After(err)) != nil {
			return
		}
	}
}

// subscribe passes on the notices of one socket, and returns why it ended.
func (l *listener) subscribe(ctx context.Context) error {
	dialer := *websocket.DefaultDialer
	dialer.HandshakeTimeout = remote.Timeout
	conn, response, err := dialer.DialContext(ctx, l.address, nil)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	conn.SetReadLimit(maxNoticeBytes)

	// Whichever of reading and writing stops first ends ctx, and closing the socket stops the other.
	ctx, cancel := context.WithCancel(ctx)
	var writing sync.WaitGroup
	defer writing.Wait()
	defer cancel()
	context.AfterFunc(ctx, func() { conn.Close() })
	writing.Go(func() {
		defer cancel()
		keepAlive(ctx, conn)
	})

	for {
		_, message, err := conn.ReadMessage()
		if err != nil {
			return err
		}
		l.pass(message)
	}
}

// keepAlive returns when a write fails or ctx ends.
func keepAlive(ctx context.Context, conn *websocket.Conn) {
	for {
		if conn.WriteMessage(websocket.TextMessage, []byte(keepAliveText)) != nil {
			return
		}
		if pause.For(ctx, keepAliveEvery) != nil {
			return
		}
	}
}

// pass hands a notice to the follower, and ignores any other message. It never blocks.
func (l *listener) pass(message []byte) {
	var n notice
	if unmarshal(message, &n) != nil || n.UpdateID == "" {
		return
	}
	select {
	case l.notices <- n:
	default:
		// The follower is behind, and its next request covers this change too.
	}
}
