// Package promise checks that a program still has the interface that it has released.
//
// A promise is one line of text that states something a caller can rely on, such
// as a column's name and position. A test lists the current interface as promises,
// and compares them with a file of all those ever released. A name that has moved
// therefore fails just as one that was removed does.
package promise

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

var addNew = flag.Bool("promise", false, "add what is new in the interface to the file of promises")

// List holds the promises of the current interface. The zero List is empty and ready to use.
type List struct {
	lines []string
}

// Addf adds a promise, unless the list has it already.
func (l *List) Addf(format string, args ...any) {
	line := fmt.Sprintf(format, args...)
	if !slices.Contains(l.lines, line) {
		l.lines = append(l.lines, line)
	}
}

// Check fails the test if the file has a promise that the list lacks. It also
// fails for a promise that the file lacks, because nothing would guard that one
// once it was released. With -promise it appends those instead.
func (l *List) Check(tb testing.TB, path string) {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	broken, unlisted := l.compare(string(text))
	if len(broken) > 0 {
		tb.Errorf("%s promises these, which have gone or moved:\n%s", path, joinLines(broken))
		return
	}
	if len(unlisted) == 0 {
		return
	}
	if !*addNew {
		tb.Errorf("these are new; run this test with -promise to add them to %s:\n%s", path, joinLines(unlisted))
		return
	}
	text = append(text, joinLines(unlisted)...)
	if err := os.WriteFile(path, text, 0o644); err != nil {
		tb.Fatal(err)
	}
}

// compare returns the promises that only the file has, and those that only the list has.
func (l *List) compare(file string) (broken, unlisted []string) {
	var promised []string
	for line := range strings.Lines(file) {
		line = strings.TrimSpace(line)
		if line != "" && !strings.HasPrefix(line, "#") {
			promised = append(promised, line)
		}
	}
	return without(promised, l.lines), without(l.lines, promised)
}

func without(lines, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		return slices.Contains(unwanted, line)
	})
}

func joinLines(lines []string) string {
	return strings.Join(lines, "\n") + "\n"
}
