//go:build race

package race

// Enabled reports whether the tests are built with the race detector.
const Enabled = true
