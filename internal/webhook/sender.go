package webhook

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v5"
	"golang.org/x/time/rate"

	"leadoff/internal/base/pause"
	"leadoff/internal/base/times"
	"leadoff/internal/document"
	"leadoff/internal/lease"
	"leadoff/state/store"
)

const (
	// clientsFirst is the wait between a notice and reading its log. The same notice sends advice to
	// the tablets, and they should have the processor first.
	clientsFirst = 50 * time.Millisecond
	maxBackoff   = 10 * time.Second
)

// sender posts one webhook's messages, whenever it has the lease. It belongs to one goroutine.
type sender struct {
	webhook  Webhook
	endpoint *endpoint
	logs     store.Store
	records  document.Collection[record]
	metrics  metrics
	logger   *slog.Logger

	// record outlasts a lease, so a store that fails or loses it causes no repeats from this node.
	record  record
	backoff *backoff.ExponentialBackOff
	// retryAt is when the wait after a failed post ends.
	retryAt time.Time
	// These keep a failure that lasts from filling the log.
	storeWarning    rate.Sometimes
	endpointFailing bool
}

func newSender(w Webhook, logs store.Store, metrics metrics, logger *slog.Logger) *sender {
	retries := backoff.NewExponentialBackOff()
	retries.MaxInterval = maxBackoff
	return &sender{
		webhook:  w,
		endpoint: newEndpoint(w.Address, w.Format),
		logs:     logs,
		records:  document.NewCollection(logs, recordKind),
		metrics:  metrics,
		logger:   logger,
		record:   newRecord(),
		backoff:  retries,

		storeWarning: rate.Sometimes{Interval: time.Minute},
	}
}

func (s *sender) run(ctx context.Context) {
	defer s.endpoint.close()
	s.logger.Info("cues go to a webhook", "format", s.endpoint.format, "teams", s.webhook.Teams)
	l := endpointLease{logs: s.logs, name: s.webhook.name(), holder: store.NewName()}
	for {
		s.logStoreFailure(ctx, l.whileHeld(ctx, s.lead))
		if pause.For(ctx, lease.RenewEvery) != nil {
			return
		}
	}
}

// lead posts messages until ctx ends, or the record cannot be read or written.
func (s *sender) lead(ctx context.Context) error {
	if err := s.loadRecord(ctx); err != nil {
		return err
	}
	s.metrics.leader.Set(1)
	defer s.metrics.leader.Set(0)

	games := newGames(s.logs)
	ctx, cancel := context.WithCancel(ctx)
	var watching sync.WaitGroup
	defer watching.Wait()
	defer cancel()
	watching.Go(func() { s.logs.Watch(ctx, games.notice) })

	for ctx.Err() == nil {
		s.logStoreFailure(ctx, games.catchUp(ctx))
		wait, err := s.step(ctx, games)
		if err != nil {
			return err
		}
		select {
		case <-games.wake:
			_ = pause.For(ctx, min(wait, clientsFirst))
		case <-time.After(wait):
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// step drops the messages that are too old, and posts the next one if it may. It returns how long
// there will be nothing to do, unless a log changes.
func (s *sender) step(ctx context.Context, games *games) (time.Duration, error) {
	next, expired := s.owed(games, time.Now())
	if len(expired) > 0 {
		s.logger.Warn("dropped messages that are too old", "messages", len(expired))
		return 0, s.finish(ctx, tooOld, expired...)
	}
	if next == nil {
		return listEvery, nil
	}
	if wait := time.Until(times.Later(s.retryAt, s.record.NotBefore)); wait > 0 {
		return min(wait, time.Until(next.expires), listEvery), nil
	}
	return 0, s.post(ctx, *next)
}

// owed returns the message to post next, or nil, and those that are too old to post. Of each game's
// first message it takes the one that expires soonest, so that no summary holds up another game's cue.
func (s *sender) owed(games *games, now time.Time) (next *message, expired []message) {
	for _, g := range games.byID {
		if !s.webhook.wantsGame(g.last.Info) {
			continue
		}
		var timely []message
		for _, m := range g.messages(s.webhook) {
			switch {
			case !s.record.owes(m), now.Sub(m.Time) > horizon:
			case now.Before(m.expires):
				timely = append(timely, m)
			default:
				expired = append(expired, m)
			}
		}
		if len(timely) > 0 && (next == nil || timely[0].expires.Before(next.expires)) {
			next = &timely[0]
		}
	}
	return next, expired
}

// post tries a message once. Its error is the store's: the endpoint's failures are recorded.
func (s *sender) post(ctx context.Context, m message) error {
	if !s.record.Messages[m.ID].Tried {
		s.record.add(m.ID, delivery{Time: time.Now(), Tried: true})
		if err := s.saveRecord(ctx); err != nil {
			return err
		}
	}

	wait, err := s.endpoint.post(ctx, m)
	s.record.NotBefore = time.Now().Add(wait).UTC()
	_, isRefusal := errors.AsType[refusal](err)
	switch {
	case err == nil:
		s.endBackoff()
		return s.finish(ctx, sent, m)
	case isRefusal:
		s.logger.Error("dropped a message that the endpoint will not take", "id", m.ID, "error", err)
		return s.finish(ctx, refused, m)
	case ctx.Err() != nil:
		return ctx.Err()
	}

	s.backOff(err)
	if wait == 0 {
		return nil
	}
	// The next holder of the lease must honour the wait too.
	return s.saveRecord(ctx)
}

func (s *sender) backOff(cause error) {
	s.metrics.failures.Inc()
	s.retryAt = time.Now().Add(s.backoff.NextBackOff())
	if !s.endpointFailing {
		s.logger.Warn("cannot post to the endpoint; will keep trying", "error", cause)
	}
	s.endpointFailing = true
}

func (s *sender) endBackoff() {
	s.backoff.Reset()
	if s.endpointFailing {
		s.logger.Info("the endpoint is taking messages again")
	}
	s.endpointFailing = false
}

// finish records and counts what became of messages.
func (s *sender) finish(ctx context.Context, outcome result, messages ...message) error {
	for _, m := range messages {
		s.record.add(m.ID, delivery{Time: time.Now(), Result: outcome})
		s.metrics.results[outcome].Inc()
	}
	// A node that is stopping still records a post that got through, or its successor would repeat it.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), store.LeaseTTL)
	defer cancel()
	return s.saveRecord(ctx)
}

func (s *sender) loadRecord(ctx context.Context) error {
	stored, err := s.records.Get(ctx, s.webhook.name())
	switch {
	case errors.Is(err, errNoRecord):
		return nil
	case document.IsDamaged(err):
		s.logger.Warn("starting a new record of deliveries; recent messages may be repeated", "error", err)
		return s.records.Remove(ctx, s.webhook.name())
	case err != nil:
		return err
	}
	s.record.merge(stored)
	return nil
}

func (s *sender) saveRecord(ctx context.Context) error {
	s.record.forgetOld(time.Now())
	_, err := s.records.Put(ctx, s.webhook.name(), func(stored *record) error {
		stored.merge(s.record)
		stored.forgetOld(time.Now())
		return nil
	})
	return err
}

func (s *sender) logStoreFailure(ctx context.Context, err error) {
	if err != nil && ctx.Err() == nil {
		s.storeWarning.Do(func() { s.logger.Warn("cannot use the store, so cues may be late; will keep trying", "error", err) })
	}
}
