package store

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/redistest"
)

func TestRedisWithPasswordAndTLS(t *testing.T) {
	t.Parallel()
	cert, key, roots := redistest.Certificate(t)
	port := redistest.FreePort(t)
	redistest.Start(t, "requirepass sesame", fmt.Sprint("tls-port ", port), "tls-cert-file "+cert, "tls-key-file "+key, "tls-auth-clients no")
	s, err := OpenRedis(t.Context(), "rediss://:sesame@"+redistest.Address(port), roots)
	must(t, err)
	defer s.Close()
	readsWhatWasAppended(t, s)

	if _, err := OpenRedis(t.Context(), "rediss://:sesame@"+redistest.Address(port), nil); err == nil || !strings.Contains(err.Error(), "certificate") {
		t.Errorf("an untrusted certificate: %v", err)
	}
	for _, url := range []string{"rediss://:hunter2@" + redistest.Address(port), "redis://:hunter2@[", "localhost:hunter2"} {
		if _, err := OpenRedis(t.Context(), url, roots); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("want an error without the password, got %v", err)
		}
	}
}

func TestRedisRestartIsNoticedUntilANewEpoch(t *testing.T) {
	t.Parallel()
	server := redistest.Start(t, "appendonly yes", "appendfsync always")
	s := openRedis(t, server.URL())
	begin(t, s, "g", 2)
	server.Restart()
	var head Head
	claim := func() bool {
		var err error
		head, err = s.Claim(t.Context(), "g", "a", time.Time{})
		return err == nil
	}
	if eventually.True(t, "a claim", claim); !head.Moved || head.Seq != 2 {
		t.Errorf("after a restart: %+v", head)
	}
	must(t, s.Append(t.Context(), "g", "a", head.Position, entries(t, "g", "f", 1, 2)))
	if !claim() || head.Moved {
		t.Errorf("after a new epoch: %+v", head)
	}
}

func TestRedisLogThatLostAKeyCountsAsEmpty(t *testing.T) {
	t.Parallel()
	server := redistest.Start(t)
	s := openRedis(t, server.URL())
	for _, key := range keysOf("g")[:2] {
		begin(t, s, "g", 3)
		server.Do("DEL", key)
		_, _, err := s.Read(t.Context(), "g", 0)
		wantError(t, "a read without "+key, err, ErrNotFound)
	}
}

func TestRedisOutOfMemoryLosesNothing(t *testing.T) {
	t.Parallel()
	server := redistest.Start(t)
	s := openRedis(t, server.URL())
	begin(t, s, "g", 3)
	server.Do("CONFIG", "SET", "maxmemory", "1")
	if err := s.Append(t.Context(), "g", "a", Position{"e", 3}, entries(t, "g", "e", 4, 4)); err == nil || !strings.Contains(err.Error(), "OOM") {
		t.Errorf("an append: %v", err)
	}
	wantLog(t, s, "g", 0, entries(t, "g", "e", 1, 3))
}
