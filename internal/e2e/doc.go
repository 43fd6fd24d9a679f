// Package e2e has the end-to-end tests. They run the built program as users do,
// with real sockets, Redis servers and browsers. The harness that builds and
// starts it is in internal/testkit/program.
package e2e
