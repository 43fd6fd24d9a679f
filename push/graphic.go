package push

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/gorilla/websocket"

	"leadoff/push/internal/graphic"
	"leadoff/push/internal/output"
	"leadoff/state"
)

const (
	// drawEvery is how soon a graphic follows its operator or its game. Time alone can change
	// a picture, and an operator may be on another node, so each is worked out afresh.
	drawEvery = 100 * time.Millisecond
	// repeatEvery lets a graphic tell a quiet game from a dead connection.
	repeatEvery = time.Second
)

// graphicMessage is all that a graphic, or its control page, needs to draw itself.
type graphicMessage struct {
	Type string `json:"type"`
	// Output is with the address's own settings. It is null for a name that is wrong.
	Output *output.Output `json:"output"`
	Game   string         `json:"game"`
	// Info is null for a game that is missing.
	Info    *state.Info `json:"info"`
	Caption string      `json:"caption"`
	Fault   string      `json:"fault"`
	// Picture is null while nothing is to be on air.
	Picture *graphic.Picture `json:"picture"`
}

// serveGraphic sends each change of a graphic over a websocket, until the client leaves or the server stops.
func (s *Server) serveGraphic(w http.ResponseWriter, r *http.Request) {
	leave, err := s.hub.visit(s.config.Access.clientAddress(r))
	if err != nil {
		s.fail(w, err)
		return
	}
	defer leave()
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		// Upgrade has answered the request itself.
		return
	}
	defer conn.Close()

	ctx, cancel := context.WithCancel(s.hub.ctx)
	defer cancel()
	go func() {
		// A graphic has nothing to say, so whatever comes from it ends the connection.
		_, _, _ = conn.NextReader()
		cancel()
	}()
	s.sendGraphic(ctx, conn, r.URL.Query())
}

func (s *Server) sendGraphic(ctx context.Context, conn *websocket.Conn, query url.Values) {
	ticker := time.NewTicker(drawEvery)
	defer ticker.Stop()
	var sent []byte
	var sentAt time.Time
	for ctx.Err() == nil {
		// A message's fields can always be encoded.
		text, _ := json.Marshal(s.graphicFor(ctx, query))
		if !bytes.Equal(text, sent) || time.Since(sentAt) >= repeatEvery {
			sent = text
			sentAt = time.Now()
			if conn.SetWriteDeadline(sentAt.Add(writeWait)) != nil || conn.WriteMessage(websocket.TextMessage, text) != nil {
				return
			}
		}
		select {
		case <-ticker.C:
		case <-ctx.Done():
		}
	}
}

func (s *Server) graphicFor(ctx context.Context, query url.Values) graphicMessage {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	message := graphicMessage{Type: "graphic"}
	o, err := s.outputFor(ctx, query)
	if err != nil {
		message.Fault = faultOf(err)
		return message
	}

	a := s.air(ctx, o)
	message.Output = &o
	message.Game = a.game
	message.Fault = a.fault
	message.Picture = a.picture(o.Look, o.Air)
	if a.latest != nil {
		message.Info = &a.latest.Info
	}
	if a.fault == "" {
		message.Caption = a.latest.Caption
	}
	if message.Picture == nil && query.Has("preview") {
		message.Picture = graphic.Sample(o.Look)
	}
	return message
}

// outputFor returns the output that an address names, with the address's own settings.
// One that names none, as a game's overlay does, has the usual look and is in Auto.
func (s *Server) outputFor(ctx context.Context, query url.Values) (output.Output, error) {
	o := output.New("")
	o.Air = output.Auto
	if query.Has("output") {
		var err error
		o, err = s.outputs().Get(ctx, query.Get("output"))
		if errors.Is(err, output.ErrNotFound) {
			err = state.Refusal(fmt.Sprintf("There is no output with the name “%.50s”.", query.Get("output")))
		}
		if err != nil {
			return o, err
		}
	}
	err := o.Override(query)
	if query.Has("preview") {
		o.Air = output.In
	}
	return o, err
}
