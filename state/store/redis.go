package store

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
)

// redisStore keeps, per game, a hash with the current state and a stream with the log.
type redisStore struct {
	client   redis.UniversalClient
	failures failures
	// watchers hear of this node's changes to documents, and of the appends that Redis would not let it announce.
	watchers watchers
}

// failed wraps an error, and returns nil for nil. A cluster may have moved the
// game's slot, so it is asked for its layout again.
func (r *redisStore) failed(ctx context.Context, action string, err error) error {
	if err == nil {
		return nil
	}
	if cluster, ok := r.client.(*redis.ClusterClient); ok {
		cluster.ReloadState(ctx)
	}
	return fmt.Errorf("redis: %s: %w", action, err)
}

// refusal returns an error only if it is Redis's own answer. That Redis is away, readers find out for themselves.
func refusal(err error) error {
	if isRefusal(err) {
		return err
	}
	return nil
}

func isRefusal(err error) bool {
	_, answered := errors.AsType[redis.Error](err)
	return answered
}

func (r *redisStore) Claim(ctx context.Context, game, holder string, checked time.Time) (Head, error) {
	if err := checkID(game); err != nil {
		return Head{}, err
	}
	stamp := ""
	if !checked.IsZero() {
		stamp = checked.UTC().Format(time.RFC3339Nano)
	}
	reply, err := claimScript.Run(ctx, r.client, keysOf(game), holder, LeaseTTL.Milliseconds(), stamp).StringSlice()
	if errors.Is(err, redis.Nil) {
		r.failures.noteClaim(game, nil)
		return Head{}, ErrNotHolder
	}
	r.failures.noteClaim(game, refusal(err))
	if err != nil {
		return Head{}, r.failed(ctx, "claim game", err)
	}
	return parseHead(reply), nil
}

func (r *redisStore) Release(ctx context.Context, game, holder string) error {
	err := releaseScript.Run(ctx, r.client, keysOf(game), holder).Err()
	return r.failed(ctx, "release game", err)
}

func (r *redisStore) Append(ctx context.Context, game, holder string, after Position, entries []Entry) error {
	if !follows(after, entries) {
		return ErrConflict
	}
	// The index is in another slot, so no script can write it with the log. A
	// new log is listed first, which at worst lists one that is not there.
	if beginsLog(entries) {
		if err := r.markWritten(ctx, game); err != nil {
			return err
		}
	}

	args := appendArguments(game, holder, after, entries)
	reply, err := appendScript.Run(ctx, r.client, keysOf(game), args...).Text()
	r.failures.noteAppend(game, after, refusal(err))
	if err != nil {
		return r.failed(ctx, "append", err)
	}
	switch reply {
	case replyNotHolder:
		return ErrNotHolder
	case replyConflict:
		return ErrConflict
	case replyUnannounced:
		r.watchers.tell(game)
	}
	// The entries have landed. A game that keeps its old place in the list is no reason to say otherwise.
	_ = r.markWritten(ctx, game)
	return nil
}

func (r *redisStore) Read(ctx context.Context, game string, after int64) (Head, []Entry, error) {
	return r.ReadPage(ctx, game, after, wholeLog)
}

func (r *redisStore) ReadPage(ctx context.Context, game string, after int64, most int) (Head, []Entry, error) {
	if err := checkID(game); err != nil {
		return Head{}, nil, err
	}
	// An entry's id in the stream is its number. Unsigned, the one after any int64 fits.
	first := uint64(max(after, 0)) + 1
	reply, err := readScript.Run(ctx, r.client, keysOf(game), first, most).StringSlice()
	if errors.Is(err, redis.Nil) {
		return Head{}, nil, ErrNotFound
	}
	if err != nil {
		return Head{}, nil, r.failed(ctx, "read log", err)
	}

	texts := reply[headLength:]
	entries := make([]Entry, len(texts))
	for i, text := range texts {
		entries[i], err = decodeEntry([]byte(text))
		if err != nil {
			return Head{}, nil, fmt.Errorf("redis: game %s: entry %d: %w", game, first+uint64(i), err)
		}
	}
	head := parseHead(reply)
	head.Unwritable = head.Unwritable || r.failures.holdsBack(game, head.Position)
	return head, entries, nil
}

func (r *redisStore) Latest(ctx context.Context, game string) (Entry, error) {
	if err := checkID(game); err != nil {
		return Entry{}, err
	}
	reply := r.client.HGet(ctx, stateKey(game), latestField)
	return r.decodeLatest(ctx, game, reply)
}

func (r *redisStore) decodeLatest(ctx context.Context, game string, reply *redis.StringCmd) (Entry, error) {
	text, err := reply.Bytes()
	if errors.Is(err, redis.Nil) {
		return Entry{}, ErrNotFound
	}
	if err != nil {
		return Entry{}, r.failed(ctx, "read state", err)
	}
	entry, err := decodeEntry(text)
	if err != nil {
		return entry, fmt.Errorf("redis: game %s: %w", game, err)
	}
	return entry, nil
}

func (r *redisStore) Watch(ctx context.Context, changed func(game string)) {
	r.watch(ctx, gameNotices(changed))
}

func (r *redisStore) watch(ctx context.Context, receive func(notice string)) {
	var local sync.WaitGroup
	defer local.Wait()
	local.Go(func() { r.watchers.watch(ctx, receive) })

	subscription := r.client.Subscribe(ctx, changesChannel)
	context.AfterFunc(ctx, func() { subscription.Close() })
	// go-redis pings and reconnects by itself, so the channel closes only with the subscription.
	for message := range subscription.Channel() {
		receive(message.Payload)
	}
}

func (r *redisStore) Ping(ctx context.Context) error {
	if err := r.client.Ping(ctx).Err(); err != nil {
		return r.failed(ctx, "ping", err)
	}
	return r.failures.recent()
}

func (r *redisStore) Close() error {
	return r.client.Close()
}
