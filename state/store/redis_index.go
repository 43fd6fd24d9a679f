package store

import (
	"context"
	"errors"
	"time"

	"github.com/redis/go-redis/v9"
)

// markWritten puts a game at the top of the index.
func (r *redisStore) markWritten(ctx context.Context, game string) error {
	listing := redis.Z{Member: game, Score: float64(time.Now().UnixMilli())}
	err := r.client.ZAdd(ctx, gamesKey, listing).Err()
	return r.failed(ctx, "list game", err)
}

func (r *redisStore) Games(ctx context.Context, most int) ([]Entry, error) {
	newest := redis.ZRangeArgs{Key: gamesKey, Start: 0, Stop: most - 1, Rev: true}
	ids, err := r.client.ZRangeArgs(ctx, newest).Result()
	if err != nil {
		return nil, r.failed(ctx, "list games", err)
	}

	pipeline := r.client.Pipeline()
	replies := make([]*redis.StringCmd, len(ids))
	for i, id := range ids {
		replies[i] = pipeline.HGet(ctx, stateKey(id), latestField)
	}
	// Each reply holds its own error.
	_, _ = pipeline.Exec(ctx)

	var games []Entry
	var lastFailure error
	for i, reply := range replies {
		entry, err := r.decodeLatest(ctx, ids[i], reply)
		switch {
		case err == nil:
			games = append(games, entry)
		case !errors.Is(err, ErrNotFound):
			lastFailure = err
		}
	}
	return games, lastFailure
}

func (r *redisStore) Prune(ctx context.Context, before time.Time) (int, error) {
	old := redis.ZRangeArgs{Key: gamesKey, Start: "-inf", Stop: before.UnixMilli(), ByScore: true}
	ids, err := r.client.ZRangeArgs(ctx, old).Result()
	if err != nil {
		return 0, r.failed(ctx, "prune", err)
	}

	removed := 0
	for _, id := range ids {
		gone, err := pruneScript.Run(ctx, r.client, keysOf(id)).Bool()
		if err != nil {
			return removed, r.failed(ctx, "prune", err)
		}
		if !gone {
			// The game is under lease.
			continue
		}
		removed++
		if err := r.client.ZRem(ctx, gamesKey, id).Err(); err != nil {
			return removed, r.failed(ctx, "prune", err)
		}
	}
	return removed, nil
}
