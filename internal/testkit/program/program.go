//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"mime"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/redistest"
	"leadoff/internal/testkit/sockettest"
	"leadoff/state/store"
)

// binary is the built program, which these tests run as users do.
var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "leadoff-test-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "leadoff")
	if output, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		panic(string(output))
	}
	m.Run()
}

// leadoff runs a command to its end in an empty folder.
func leadoff(t *testing.T, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), eventually.Patience)
	defer cancel()
	var out, errs bytes.Buffer
	command := exec.CommandContext(ctx, binary, args...)
	command.Dir, command.Stdout, command.Stderr = t.TempDir(), &out, &errs
	_ = command.Run()
	return out.String(), errs.String(), command.ProcessState.ExitCode()
}

func output(t *testing.T, args ...string) string {
	t.Helper()
	stdout, stderr, status := leadoff(t, args...)
	if status != 0 {
		t.Fatalf("leadoff %v: exit %d: %s", args, status, stderr)
	}
	return stdout
}

// server is a serving command. It keeps its port and its folder across restarts.
type server struct {
	t       *testing.T
	url     string
	args    []string
	dir     string
	process *exec.Cmd
}

func startServer(t *testing.T, args ...string) *server {
	t.Helper()
	address := redistest.Address(redistest.FreePort(t))
	s := &server{t: t, url: "http://" + address, args: append([]string{args[0], "--listen", address}, args[1:]...), dir: t.TempDir()}
	t.Cleanup(func() {
		if _ = s.end(syscall.SIGKILL); t.Failed() {
			t.Logf("leadoff %v:\n%s", args, s.printed())
		}
	})
	s.start()
	return s
}

func (s *server) start() {
	s.t.Helper()
	log, err := os.OpenFile(filepath.Join(s.dir, "printed"), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	if err != nil {
		s.t.Fatal(err)
	}
	defer log.Close()
	started := strings.Count(s.printed(), "Leadoff is at")
	s.process = exec.Command(binary, s.args...)
	s.process.Dir, s.process.Stdout, s.process.Stderr = s.dir, log, log
	s.process.Env = append(os.Environ(), "TMPDIR="+s.dir)
	if err := s.process.Start(); err != nil {
		s.t.Fatal(err)
	}
	eventually.True(s.t, "the server's address", func() bool { return strings.Count(s.printed(), "Leadoff is at") > started })
}

func (s *server) printed() string {
	text, _ := os.ReadFile(filepath.Join(s.dir, "printed"))
	return string(text)
}

func (s *server) signal(signal syscall.Signal) { _ = s.process.Process.Signal(signal) }

// end signals the process, and returns how it exited.
func (s *server) end(signal syscall.Signal) error {
	if s.process == nil {
		return nil
	}
	defer func() { s.process = nil }()
	s.signal(signal)
	return s.process.Wait()
}

// answer is what a server said to a request.
type answer struct {
	status    int
	mediaType string
	body      string
}

// get returns "" for anything but a prompt 200, since a test may be waiting for the server to come back.
func (s *server) get(path string) string {
	got, err := s.send("GET "+path, "", 5*time.Second)
	if err != nil || got.status != http.StatusOK {
		return ""
	}
	return got.body
}

// request stops the test if there is no answer.
func (s *server) request(line, body string) answer {
	s.t.Helper()
	got, err := s.send(line, body, eventually.Patience)
	check(s.t, err)
	return got
}

// send takes a line such as "POST /v1/games", and a body that may be empty.
func (s *server) send(line, body string, timeout time.Duration) (answer, error) {
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	if err != nil {
		return answer{}, err
	}
	client := http.Client{Timeout: timeout}
	response, err := client.Do(request)
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return answer{}, err
	}

	// An answer with no body has no media type.
	mediaType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	return answer{status: response.StatusCode, mediaType: mediaType, body: string(text)}, nil
}

func (s *server) follow(game, query string) *sockettest.Client {
	return sockettest.Follow(s.t, s.url+"/v1/games/"+game+"/ws", query)
}

func (s *server) leads(game string) bool {
	return strings.Contains(s.get("/metrics"), fmt.Sprintf("leadoff_feed_age_seconds{game=%q}", game))
}

func (s *server) log(game string) (log []store.Update) {
	s.t.Helper()
	for line := range strings.Lines(s.get("/v1/games/" + game + "/log")) {
		log = append(log, decode[store.Update](s.t, line))
	}
	return log
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	return value
}

func writeFile(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// check stops the test at an error.
func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
