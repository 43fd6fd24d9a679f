package store

import (
	"context"
	"errors"

	"github.com/redis/go-redis/v9"
)

// documentsKey is a hash of one kind's documents by name.
func documentsKey(kind string) string {
	return "leadoff:documents:" + kind
}

func (r *redisStore) Document(ctx context.Context, kind, name string) ([]byte, error) {
	text, err := r.client.HGet(ctx, documentsKey(kind), name).Bytes()
	if errors.Is(err, redis.Nil) {
		return nil, nil
	}
	return text, r.failed(ctx, "read "+kind, err)
}

func (r *redisStore) AllDocuments(ctx context.Context, kind string) (map[string][]byte, error) {
	texts, err := r.client.HGetAll(ctx, documentsKey(kind)).Result()
	documents := make(map[string][]byte, len(texts))
	for name, text := range texts {
		documents[name] = []byte(text)
	}
	return documents, r.failed(ctx, "read "+kind, err)
}

func (r *redisStore) SwapDocument(ctx context.Context, kind, name string, was, text []byte) error {
	notice := documentNotice(kind, name)
	keys := []string{documentsKey(kind)}
	swapped, err := swapScript.Run(ctx, r.client, keys, name, was, text, changesChannel, notice).Bool()
	if err != nil {
		return r.failed(ctx, "write "+kind, err)
	}
	if !swapped {
		return ErrConflict
	}
	// Redis's own notice may arrive after the writer has read back what he wrote.
	r.watchers.tell(notice)
	return nil
}

func (r *redisStore) WatchDocuments(ctx context.Context, changed func(kind, name string)) {
	r.watch(ctx, documentNotices(changed))
}
