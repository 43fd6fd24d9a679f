//go:build unix

package redistest

import "syscall"

// Hang stops the process with SIGSTOP, so that connections stay open and get no reply.
func (s *Server) Hang() { s.signal(syscall.SIGSTOP) }

// Resume lets a hung process continue.
func (s *Server) Resume() { s.signal(syscall.SIGCONT) }

func (s *Server) signal(signal syscall.Signal) {
	s.tb.Helper()
	if err := s.process.Process.Signal(signal); err != nil {
		s.tb.Fatalf("signal redis-server: %v", err)
	}
}
