package store

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/redis/go-redis/v9"
)

const (
	// gamesKey is a sorted set of game ids by when they were last written.
	gamesKey = "leadoff:games"
	// changesChannel carries the id of each game that is written.
	changesChannel = "leadoff:changes"
)

func stateKey(game string) string { return "leadoff:{" + game + "}:state" }

func keysOf(game string) []string {
	return []string{stateKey(game), "leadoff:{" + game + "}:log", "leadoff:{" + game + "}:lease"}
}

//go:embed lua
var scripts embed.FS

var claimScript, appendScript, releaseScript, readScript, pruneScript = script("claim"), script("append"), script("release"), script("read"), script("prune")

func script(name string) *redis.Script {
	common, commonErr := scripts.ReadFile("lua/common.lua")
	own, ownErr := scripts.ReadFile("lua/" + name + ".lua")
	if err := errors.Join(commonErr, ownErr); err != nil {
		panic(err)
	}
	return redis.NewScript(string(common) + string(own))
}

// redisStore keeps, per game, a hash with the current state and a stream with the log.
type redisStore struct{ client redis.UniversalClient }

// failed wraps an error. A cluster may have moved the game's slot, so it is asked again.
func (r *redisStore) failed(ctx context.Context, action string, err error) error {
	if err == nil {
		return nil
	}
	if cluster, ok := r.client.(*redis.ClusterClient); ok {
		cluster.ReloadState(ctx)
	}
	return fmt.Errorf("redis: %s: %w", action, err)
}

// parseHead reads the four strings that the claim and read scripts start with.
func parseHead(reply []string) Head {
	head := Head{Position: Position{Epoch: reply[0]}, Moved: reply[3] != ""}
	head.Seq, _ = strconv.ParseInt(reply[1], 10, 64)
	head.Checked, _ = time.Parse(time.RFC3339Nano, reply[2])
	return head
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
		return Head{}, ErrNotHolder
	} else if err != nil {
		return Head{}, r.failed(ctx, "claim game", err)
	}
	return parseHead(reply), nil
}

func (r *redisStore) Release(ctx context.Context, game, holder string) error {
	return r.failed(ctx, "release game", releaseScript.Run(ctx, r.client, keysOf(game), holder).Err())
}

func (r *redisStore) Append(ctx context.Context, game, holder string, after Position, entries []Entry) error {
	if !follows(after, entries) {
		return ErrConflict
	}
	// The index is in another slot, so no script can write it with the log. A
	// new log is listed first, which at worst lists one that is not there.
	list := func() error {
		return r.failed(ctx, "list game", r.client.ZAdd(ctx, gamesKey, redis.Z{Member: game, Score: float64(time.Now().UnixMilli())}).Err())
	}
	if entries[0].Seq == 1 {
		if err := list(); err != nil {
			return err
		}
	}
	args := []any{holder, after.Epoch, after.Seq, Version, changesChannel, game, entries[0].Epoch, entries[0].Seq}
	for _, entry := range entries {
		args = append(args, entry.JSON)
	}
	switch reply, err := appendScript.Run(ctx, r.client, keysOf(game), args...).Text(); reply {
	case "ok":
		return list()
	case "not holder":
		return ErrNotHolder
	case "conflict":
		return ErrConflict
	default:
		return r.failed(ctx, "append", err)
	}
}

func (r *redisStore) Read(ctx context.Context, game string, after int64) (Head, []Entry, error) {
	if err := checkID(game); err != nil {
		return Head{}, nil, err
	}
	reply, err := readScript.Run(ctx, r.client, keysOf(game), uint64(max(after, 0))+1).StringSlice()
	if errors.Is(err, redis.Nil) {
		return Head{}, nil, ErrNotFound
	} else if err != nil {
		return Head{}, nil, r.failed(ctx, "read log", err)
	}
	entries := make([]Entry, len(reply)-4)
	for i, text := range reply[4:] {
		if entries[i], err = decodeEntry([]byte(text)); err != nil {
			return Head{}, nil, fmt.Errorf("redis: game %s: entry %d: %w", game, after+int64(i)+1, err)
		}
	}
	return parseHead(reply), entries, nil
}

func (r *redisStore) Latest(ctx context.Context, game string) (Entry, error) {
	if err := checkID(game); err != nil {
		return Entry{}, err
	}
	return r.latest(ctx, game, r.client.HGet(ctx, stateKey(game), "update"))
}

func (r *redisStore) latest(ctx context.Context, game string, reply *redis.StringCmd) (Entry, error) {
	text, err := reply.Bytes()
	if errors.Is(err, redis.Nil) {
		return Entry{}, ErrNotFound
	} else if err != nil {
		return Entry{}, r.failed(ctx, "read state", err)
	}
	entry, err := decodeEntry(text)
	if err != nil {
		return entry, fmt.Errorf("redis: game %s: %w", game, err)
	}
	return entry, nil
}

func (r *redisStore) Games(ctx context.Context, most int) ([]Entry, error) {
	ids, err := r.client.ZRangeArgs(ctx, redis.ZRangeArgs{Key: gamesKey, Start: 0, Stop: most - 1, Rev: true}).Result()
	if err != nil {
		return nil, r.failed(ctx, "list games", err)
	}
	pipeline, replies := r.client.Pipeline(), make([]*redis.StringCmd, len(ids))
	for i, id := range ids {
		replies[i] = pipeline.HGet(ctx, stateKey(id), "update")
	}
	_, _ = pipeline.Exec(ctx) // each reply holds its own error
	var games []Entry
	var failure error
	for i, reply := range replies {
		if entry, err := r.latest(ctx, ids[i], reply); err == nil {
			games = append(games, entry)
		} else if !errors.Is(err, ErrNotFound) {
			failure = err
		}
	}
	return games, failure
}

func (r *redisStore) Watch(ctx context.Context, changed func(game string)) {
	subscription := r.client.Subscribe(ctx, changesChannel)
	context.AfterFunc(ctx, func() { subscription.Close() })
	for message := range subscription.Channel() { // go-redis pings and reconnects
		changed(message.Payload)
	}
}

func (r *redisStore) Prune(ctx context.Context, before time.Time) (int, error) {
	ids, err := r.client.ZRangeArgs(ctx, redis.ZRangeArgs{Key: gamesKey, Start: "-inf", Stop: before.UnixMilli(), ByScore: true}).Result()
	removed := 0
	for _, id := range ids {
		var gone bool
		if gone, err = pruneScript.Run(ctx, r.client, keysOf(id)).Bool(); gone {
			removed, err = removed+1, r.client.ZRem(ctx, gamesKey, id).Err()
		}
		if err != nil {
			break
		}
	}
	return removed, r.failed(ctx, "prune", err)
}

func (r *redisStore) Ping(ctx context.Context) error {
	return r.failed(ctx, "ping", r.client.Ping(ctx).Err())
}

func (r *redisStore) Close() error { return r.client.Close() }
