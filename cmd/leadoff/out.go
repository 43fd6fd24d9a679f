package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"leadoff/internal/base/textfile"
	"leadoff/push/report"
)

// outFlag sends a result to a file instead of standard output.
type outFlag struct {
	Out string `placeholder:"FILE" help:"Write here instead of to standard output."`
}

func (f outFlag) isStandardOutput() bool {
	return f.Out == "" || f.Out == "-"
}

func (f outFlag) write(to console, write func(io.Writer) error) error {
	if f.isStandardOutput() {
		return write(to.out)
	}
	return textfile.Replace(f.Out, write)
}

// format returns the one that was asked for, or for "auto" the one that the file's ending names. With no ending it is HTML.
func (f outFlag) format(asked string, endings ...report.Format) (report.Format, error) {
	if asked != "auto" {
		return report.Format(asked), nil
	}
	ending := report.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(f.Out), ".")))
	switch {
	case ending == "" || ending == "htm":
		return report.HTML, nil
	case slices.Contains(endings, ending):
		return ending, nil
	}
	var known []string
	for _, format := range endings {
		known = append(known, "."+string(format))
	}
	return "", fmt.Errorf("--out %s: cannot write .%s; end it in one of %s", f.Out, ending, strings.Join(known, ", "))
}
