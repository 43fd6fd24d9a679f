package main

import (
	"fmt"
	"io"
	"iter"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
	"golang.org/x/time/rate"
)

// progress is a bar on a terminal. Elsewhere it prints a line every few seconds,
// but none at first, so that a quick failure in a script is still one line.
type progress struct {
	bar   *progressbar.ProgressBar
	plain io.Writer // nil on a terminal
	lines *rate.Sometimes
}

func newProgress(to console, what string, steps int) progress {
	p := progress{lines: &rate.Sometimes{Interval: 5 * time.Second}}
	barOutput := to.err
	if !isTerminal(to.err) {
		p.plain = to.err
		barOutput = io.Discard
		// The first call always runs, so use it up.
		p.lines.Do(func() {})
	}
	p.bar = progressbar.NewOptions(max(steps, 1),
		progressbar.OptionSetWriter(barOutput),
		progressbar.OptionSetDescription(what),
		progressbar.OptionShowCount(),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionClearOnFinish(),
	)
	return p
}

func (p progress) add(steps int) {
	_ = p.bar.Add(steps) // a bar that cannot be drawn is no reason to stop the work
	if at := p.bar.State(); p.plain != nil {
		p.lines.Do(func() { fmt.Fprintf(p.plain, "%s: %d of %d\n", at.Description, at.CurrentNum, at.Max) })
	}
}

func (p progress) stop() { _ = p.bar.Finish() }

// withProgress returns the same sequence, and shows progress as it is read.
func withProgress[T any](to console, what string, steps int, all iter.Seq2[T, error]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		bar := newProgress(to, what, steps)
		defer bar.stop()
		for value, err := range all {
			bar.add(1)
			if !yield(value, err) {
				return
			}
		}
	}
}

func isTerminal(w any) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
