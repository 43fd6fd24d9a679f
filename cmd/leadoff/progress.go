package main

import (
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress is a bar on a terminal, and nothing elsewhere, so that a failure in
// a script is still one line.
type progress struct{ bar *progressbar.ProgressBar }

func newProgress(to console, what string, steps int) progress {
	return progress{progressbar.NewOptions(max(steps, 1),
		progressbar.OptionSetWriter(to.err), progressbar.OptionSetVisibility(isTerminal(to.err)),
		progressbar.OptionSetDescription(what), progressbar.OptionShowCount(),
		progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish(),
	)}
}

// A bar that cannot be drawn is no reason to stop the work.
func (p progress) add(steps int) { _ = p.bar.Add(steps) }
func (p progress) stop()         { _ = p.bar.Finish() }

func isTerminal(w any) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
