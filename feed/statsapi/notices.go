package statsapi

import (
	"context"
	"net/url"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"leadoff/feed/internal/remote"
	"leadoff/internal/pause"
)

const (
	keepAliveEvery = 10 * time.Second
	maxNotice      = 64 << 10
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

func (n *notice) fullRefresh() bool { return n.ChangeEvent.Type == "full_refresh" }

// listen reconnects until ctx ends. It heeds no close code, not even "game
// over": the document decides that, and then the follower ends ctx.
func (f *follower) listen(ctx context.Context, notices chan<- notice) {
	retry := remote.NewBackoff(250*time.Millisecond, time.Minute)
	for {
		began := time.Now()
		err := f.subscribe(ctx, notices)
		if time.Since(began) > time.Minute {
			retry.Reset()
		}
		if ctx.Err() == nil {
			f.logger.Info("no push notices for now; polling goes on", "error", err)
		}
		if pause.For(ctx, retry.After(err)) != nil {
			return
		}
	}
}

func (f *follower) subscribe(ctx context.Context, notices chan<- notice) error {
	dialer := *websocket.DefaultDialer
	dialer.HandshakeTimeout = remote.Timeout
	conn, response, err := dialer.DialContext(ctx, f.PushURL+"/api/v1/game/push/subscribe/gameday/"+url.PathEscape(f.mirror.GamePk), nil)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	conn.SetReadLimit(maxNotice)

	ctx, cancel := context.WithCancel(ctx)
	var writer sync.WaitGroup
	defer writer.Wait()
	defer cancel()
	context.AfterFunc(ctx, func() { conn.Close() })
	writer.Go(func() {
		defer cancel()
		for err := error(nil); err == nil; {
			if err = conn.WriteMessage(websocket.TextMessage, []byte("Gameday5")); err == nil {
				err = pause.For(ctx, keepAliveEvery)
			}
		}
	})
	for {
		_, message, err := conn.ReadMessage()
		if err != nil {
			return err
		}
		var n notice
		if unmarshal(message, &n) != nil || n.UpdateID == "" {
			continue
		}
		select {
		case notices <- n:
		default: // the follower is behind, and its next request covers this change too
		}
	}
}
