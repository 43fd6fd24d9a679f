// Package webhook posts games' cues and summaries to Slack, Discord or any JSON endpoint.
//
// It only reads the logs, on goroutines of its own, so a slow endpoint delays nothing but its own
// messages. The messages that a log calls for are compared with a stored record of those that have
// been posted, and the rest go out. A restart, a takeover and a correction are then one code path.
//
// One node at a time holds an endpoint's lease. It posts one message at a time, each game's in
// order, and each at least once unless it grows too old. A repeat has the same id.
//
// An endpoint's address is a secret. It is never stored, logged or put in an error.
package webhook

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"leadoff/internal/base/clubs"
	"leadoff/internal/gamefilter"
	"leadoff/state"
	"leadoff/state/store"
)

// Webhook is an endpoint, and what to post to it.
type Webhook struct {
	Address *url.URL
	// Format is Auto to go by the address.
	Format Format
	// Teams are those whose games are posted. None means all.
	Teams []string
	// MinImportance applies only to cues.
	MinImportance float64
	// MaxAge is how long after its play a cue is still posted. It must be above zero.
	MaxAge time.Duration
}

// ParseAddress reads an endpoint's address. Its error does not repeat any of it.
func ParseAddress(text string) (*url.URL, error) {
	address, err := url.Parse(text)
	if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
		return nil, errors.New("must be an http:// or https:// address")
	}
	return address, nil
}

// name is that of the lease and of the record. Nodes that have the same address and teams share the work.
func (w Webhook) name() string {
	const digestBytes = 12
	var teams []string
	for _, team := range w.Teams {
		teams = append(teams, clubs.UsualSpelling(team))
	}
	slices.Sort(teams)
	digest := sha256.Sum256(fmt.Append(nil, w.Address, teams))
	return "webhook-" + hex.EncodeToString(digest[:digestBytes])
}

func (w Webhook) wantsGame(info state.Info) bool {
	playsInIt := func(team string) bool { return gamefilter.Filter{Team: team}.Matches(info) }
	return len(w.Teams) == 0 || slices.ContainsFunc(w.Teams, playsInIt)
}

// Run posts to the webhooks until ctx ends. Logs and metrics call each by its place in the list, from 1.
func Run(ctx context.Context, webhooks []Webhook, logs store.Store, registry prometheus.Registerer, logger *slog.Logger) {
	var running sync.WaitGroup
	for i, w := range webhooks {
		number := strconv.Itoa(i + 1)
		labelled := prometheus.WrapRegistererWith(prometheus.Labels{"webhook": number}, registry)
		s := newSender(w, logs, newMetrics(labelled), logger.With("webhook", number))
		running.Go(func() { s.run(ctx) })
	}
	running.Wait()
}
