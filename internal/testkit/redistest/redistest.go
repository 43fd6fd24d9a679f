// Package redistest runs real redis-server processes for tests.
package redistest

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"

	"leadoff/internal/testkit/eventually"
)

var portsTaken atomic.Int32

// FreePort returns a loopback port below the ephemeral range, so that no
// outgoing connection takes it while its server is being restarted.
func FreePort(tb testing.TB) int {
	tb.Helper()
	for range 1000 {
		port := 10_000 + (os.Getpid()*211+int(portsTaken.Add(1)))%22_000
		if listener, err := net.Listen("tcp", Address(port)); err == nil {
			listener.Close()
			return port
		}
	}
	tb.Fatal("no free port")
	return 0
}

// Address is a port on loopback.
func Address(port int) string { return net.JoinHostPort("127.0.0.1", strconv.Itoa(port)) }

// Server is one process. It keeps its port and its folder across restarts.
type Server struct {
	Port int

	tb      testing.TB
	args    []string
	process *exec.Cmd
}

// Start runs a server without persistence, plus any lines of configuration,
// until the test ends.
func Start(tb testing.TB, config ...string) *Server {
	tb.Helper()
	if _, err := exec.LookPath("redis-server"); err != nil {
		tb.Fatal("redis-server is not installed; make test installs it, or says how")
	}
	s, dir := &Server{Port: FreePort(tb), tb: tb}, tb.TempDir()
	text := fmt.Sprintf("bind 127.0.0.1\nport %d\ndir %q\nsave \"\"\n%s\n", s.Port, dir, strings.Join(config, "\n"))
	s.args = []string{filepath.Join(dir, "redis.conf")}
	if err := os.WriteFile(s.args[0], []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	if strings.Contains(text, "sentinel monitor") {
		s.args = append(s.args, "--sentinel")
	}
	tb.Cleanup(s.Kill)
	s.Restart()
	return s
}

// URL is what --redis takes.
func (s *Server) URL() string { return "redis://" + Address(s.Port) }

// Kill ends the process without letting it save.
func (s *Server) Kill() {
	if s.process != nil {
		_, _ = s.process.Process.Kill(), s.process.Wait()
		s.process = nil
	}
}

// Restart kills the process if it is running, and starts it again.
func (s *Server) Restart() {
	s.tb.Helper()
	s.Kill()
	s.process = exec.Command("redis-server", s.args...)
	if err := s.process.Start(); err != nil {
		s.tb.Fatal(err)
	}
	eventually.True(s.tb, "redis-server to start", func() bool {
		reply := s.Do("PING")
		return reply == "PONG" || strings.HasPrefix(reply, "NOAUTH")
	})
}

var silence = sync.OnceFunc(logging.Disable)

// Do runs a command, and returns its reply or its error as text.
func (s *Server) Do(args ...any) string {
	silence()
	client := redis.NewClient(&redis.Options{Addr: Address(s.Port), Protocol: 2, MaxRetries: -1, DialerRetries: 1})
	defer client.Close()
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	reply, err := client.Do(ctx, args...).Result()
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(reply)
}

// Sentinel starts a master, its replica and a Sentinel, and returns the master
// and the URL that finds whichever is master.
func Sentinel(tb testing.TB) (master *Server, url string) {
	tb.Helper()
	master = Start(tb, "repl-diskless-sync-delay 0")
	replica := Start(tb, fmt.Sprint("replicaof 127.0.0.1 ", master.Port))
	eventually.True(tb, "the replica to sync", func() bool { return strings.Contains(replica.Do("INFO", "replication"), "master_link_status:up") })
	sentinel := Start(tb, fmt.Sprintf("sentinel monitor games 127.0.0.1 %d 1", master.Port),
		"sentinel down-after-milliseconds games 1500", "sentinel failover-timeout games 4000")
	eventually.True(tb, "the Sentinel to see the replica", func() bool {
		return strings.Contains(sentinel.Do("SENTINEL", "REPLICAS", "games"), "master-link-status ok")
	})
	return master, sentinel.URL() + "?master_name=games"
}

// Cluster starts three masters that share the slots, and keep their data across a restart.
func Cluster(tb testing.TB) []*Server {
	tb.Helper()
	var nodes []*Server
	for i := range 3 {
		bus := FreePort(tb)
		node := Start(tb, "cluster-enabled yes", fmt.Sprint("cluster-port ", bus), "appendonly yes")
		node.Do("CLUSTER", "ADDSLOTSRANGE", i*16384/3, (i+1)*16384/3-1)
		for _, other := range nodes {
			other.Do("CLUSTER", "MEET", "127.0.0.1", node.Port, bus)
		}
		nodes = append(nodes, node)
	}
	for _, node := range nodes {
		eventually.True(tb, "the cluster to form", func() bool { return strings.Contains(node.Do("CLUSTER", "INFO"), "cluster_state:ok") })
	}
	return nodes
}
