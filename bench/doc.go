// Package bench measures Leadoff as a whole, and its fan-out beside the
// Centrifuge library's. It is a module of its own so that peers stay out of
// Leadoff's go.mod. Run it with make bench.
package bench
