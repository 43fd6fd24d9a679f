package statsapi

import (
	"context"
	"fmt"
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
	noticeBuffer   = 16

	firstReconnect = 250 * time.Millisecond
	maxReconnect   = time.Minute
	// stableAfter is how long a connection must last for the reconnection delay to be reset.
	stableAfter = time.Minute
)

// notice is a push message, which says only that something changed. Its gamePk is not decoded: it
// may be a string or a number, and is not needed.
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

// mayBeNewerThan reports whether a notice may announce a change after timecode. One change is
// often announced twice, under different ids.
func (n *notice) mayBeNewerThan(timecode string) bool {
	// Timecodes sort by time when compared as text.
	return n.TimeStamp == "" || n.TimeStamp > timecode || n.fullRefresh()
}

// listener receives one game's push notices.
type listener struct {
	address string
	logger  *slog.Logger
	notices chan notice
}

func newListener(pushURL, pk string, logger *slog.Logger) *listener {
	return &listener{
		address: pushURL + "/api/v1/game/push/subscribe/gameday/" + url.PathEscape(pk),
		logger:  logger,
		notices: make(chan notice, noticeBuffer),
	}
}

// run reconnects until ctx ends. It ignores close codes, even "game over": the follower decides
// that from the document, and then cancels ctx.
func (l *listener) run(ctx context.Context) {
	retry := remote.NewBackoff(firstReconnect, maxReconnect)
	for {
		began := time.Now()
		err := l.subscribe(ctx)
		if ctx.Err() != nil {
			return
		}
		l.logger.Info("push notices are unavailable; still polling", "error", err)

		if time.Since(began) > stableAfter {
			retry.Reset()
		}
		if pause.For(ctx, retry.After(err)) != nil {
			return
		}
	}
}

// subscribe forwards the notices from one connection, and returns the error that ended it.
func (l *listener) subscribe(ctx context.Context) error {
	dialer := *websocket.DefaultDialer
	dialer.HandshakeTimeout = remote.Timeout
	conn, handshake, err := dialer.DialContext(ctx, l.address, nil)
	if err != nil {
		return fmt.Errorf("connect to push host: %w", err)
	}
	defer handshake.Body.Close()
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
			return fmt.Errorf("read notice: %w", err)
		}
		l.forward(message)
	}
}

// keepAlive sends keepAliveText periodically, until a write fails or ctx ends.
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

// forward sends a notice to the follower, and ignores any other message. It never blocks.
func (l *listener) forward(message []byte) {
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
