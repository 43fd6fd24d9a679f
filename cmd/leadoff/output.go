package main

import (
	"errors"
	"fmt"
	"io"
	"os"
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
	removeAbandonedWrites(f.Out)
	return textfile.Replace(f.Out, write)
}

// format returns the requested format. For "auto" it goes by the file's extension, and with none it
// is the first that is allowed.
func (f outFlag) format(requested string, allowed ...report.Format) (report.Format, error) {
	if requested != "auto" {
		return report.Format(requested), nil
	}
	extension := report.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(f.Out), ".")))
	switch {
	case extension == "":
		return allowed[0], nil
	case extension == "htm":
		return report.HTML, nil
	case slices.Contains(allowed, extension):
		return extension, nil
	}
	var known []string
	for _, format := range allowed {
		known = append(known, "."+string(format))
	}
	return "", fmt.Errorf("--out %s: cannot write .%s; the extension must be one of %s", f.Out, extension, strings.Join(known, ", "))
}

// removeAbandonedWrites clears up after an earlier run that was killed while it wrote a file.
func removeAbandonedWrites(path string) {
	textfile.RemoveAbandoned(filepath.Dir(path), func(name string) bool { return name == filepath.Base(path) })
}

// checkWritable fails if a file cannot be written at path. It catches a wrong --out before minutes of work.
func checkWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s: is a folder; --out takes a file", path)
	}
	removeAbandonedWrites(path)
	probe, err := os.CreateTemp(filepath.Dir(path), ".leadoff-*")
	if err != nil {
		return textfile.WithPath(path, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}
