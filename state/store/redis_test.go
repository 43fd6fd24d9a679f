package store

import (
	"crypto/tls"
	"fmt"
	"os"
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

func TestRedisUserWithNoChannels(t *testing.T) {
	t.Parallel()
	server := redistest.Start(t, "user scorer on >secret ~leadoff:* resetchannels +@all -@dangerous")
	s := openRedis(t, "redis://scorer:secret@"+redistest.Address(server.Port))
	readsWhatWasAppended(t, s)
	notifiesWatchers(t, s)
}

// This runs the ACL line from docs/production.md, so that it cannot go out of date unnoticed.
func TestRedisACLFromTheDocs(t *testing.T) {
	t.Parallel()
	server := redistest.Start(t)
	var command []any
	for word := range strings.FieldsSeq(lineFromDocs(t, "ACL SETUSER")) {
		command = append(command, word)
	}
	if reply := server.Do(command...); reply != "OK" {
		t.Fatal(reply)
	}
	s := openRedis(t, "redis://leadoff:PASSWORD@"+redistest.Address(server.Port))
	listsAndPrunes(t, s)
	readsWhatWasAppended(t, s)
	notifiesWatchers(t, s)
	swapsDocuments(t, s)
	if refusals := server.Do("ACL", "LOG"); refusals != "[]" {
		t.Errorf("Redis refused %s", refusals)
	}
}

func TestRedisClusterThatDeniesInfo(t *testing.T) {
	t.Parallel()
	nodes := redistest.Cluster(t)
	for _, node := range nodes {
		node.Do("ACL", "SETUSER", "default", "-@dangerous")
	}
	s := openRedis(t, nodes[0].URL())
	// Some of these belong to each node.
	for i := range 10 {
		begin(t, s, fmt.Sprint(i), 1)
	}
	if games, err := s.Games(t.Context(), 99); err != nil || len(games) != 10 {
		t.Errorf("listed %d games, %v", len(games), err)
	}
}

func TestRedisClusterThatAnnouncesAddressesOverTLS(t *testing.T) {
	t.Parallel()
	cert, key, roots := redistest.CertificateFor(t, "localhost")
	port := redistest.FreePort(t)
	node := redistest.Start(t,
		"cluster-enabled yes", fmt.Sprint("cluster-port ", redistest.FreePort(t)), "cluster-announce-ip 127.0.0.1",
		fmt.Sprint("tls-port ", port), "tls-cluster yes", "tls-auth-clients no",
		"tls-cert-file "+cert, "tls-key-file "+key, "tls-ca-cert-file "+cert,
	)
	node.Do("CLUSTER", "ADDSLOTSRANGE", 0, 16383)
	eventually.True(t, "the cluster", func() bool { return strings.Contains(node.Do("CLUSTER", "INFO"), "cluster_state:ok") })

	s, err := OpenRedis(t.Context(), fmt.Sprint("rediss://localhost:", port), roots)
	must(t, err)
	defer s.Close()
	readsWhatWasAppended(t, s)

	// A certificate for the dialled name is accepted too, but one for neither name is not.
	dial := tlsDialer(&tls.Config{ServerName: "service.invalid"}, roots, time.Minute)
	conn, err := dial(t.Context(), "tcp", fmt.Sprint("localhost:", port))
	must(t, err)
	conn.Close()
	if _, err := dial(t.Context(), "tcp", redistest.Address(port)); err == nil {
		t.Error("trusted a certificate for another name")
	}
}

func TestEveryNodeDetectsThatRedisRejectsWrites(t *testing.T) {
	t.Parallel()
	server := redistest.Start(t)
	writer := openRedis(t, server.URL())
	reader := openRedis(t, server.URL())
	begin(t, writer, "g", 1)
	unwritable := func() bool {
		head, _, err := reader.Read(t.Context(), "g", 1)
		must(t, err)
		return head.Unwritable
	}

	for _, setting := range []string{"maxmemory", "min-replicas-to-write"} {
		server.Do("CONFIG", "SET", setting, 1)
		_, err := writer.Claim(t.Context(), "g", "a", time.Now())
		if err == nil || writer.Ping(t.Context()) == nil || !unwritable() {
			t.Errorf("with %s set, a claim gives %v, and the ping or the reader sees no fault", setting, err)
		}
		server.Do("CONFIG", "SET", setting, 0)
		_, err = writer.Claim(t.Context(), "g", "a", time.Now())
		if err != nil || writer.Ping(t.Context()) != nil || unwritable() {
			t.Errorf("with %s cleared, a claim gives %v, or the fault still shows", setting, err)
		}
	}
}

func lineFromDocs(t *testing.T, prefix string) string {
	t.Helper()
	page, err := os.ReadFile("../../docs/production.md")
	must(t, err)
	_, rest, found := strings.Cut(string(page), "    "+prefix)
	if !found {
		t.Fatalf("docs/production.md has no line that begins %q", prefix)
	}
	line, _, _ := strings.Cut(rest, "\n")
	return prefix + line
}
