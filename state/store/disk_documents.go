package store

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"leadoff/internal/base/textfile"
)

const (
	// documentPrefix keeps a name such as CON from being one of Windows's devices.
	documentPrefix = "_"
	documentSuffix = ".json"
)

func (d *disk) documentPath(kind, name string) string {
	return filepath.Join(d.folder.dir, kind, documentPrefix+url.QueryEscape(name)+documentSuffix)
}

func (d *disk) Document(_ context.Context, kind, name string) ([]byte, error) {
	text, err := os.ReadFile(d.documentPath(kind, name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return text, err
}

func (d *disk) AllDocuments(ctx context.Context, kind string) (map[string][]byte, error) {
	files, err := os.ReadDir(filepath.Join(d.folder.dir, kind))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	documents := map[string][]byte{}
	for _, file := range files {
		escaped := strings.TrimSuffix(strings.TrimPrefix(file.Name(), documentPrefix), documentSuffix)
		name, err := url.QueryUnescape(escaped)
		if isOurs := err == nil && filepath.Base(d.documentPath(kind, name)) == file.Name(); !isOurs {
			continue
		}
		text, err := d.Document(ctx, kind, name)
		if err != nil {
			return nil, err
		}
		if len(text) > 0 {
			documents[name] = text
		}
	}
	return documents, nil
}

func (d *disk) SwapDocument(ctx context.Context, kind, name string, was, text []byte) error {
	d.swapping.Lock()
	defer d.swapping.Unlock()
	stored, err := d.Document(ctx, kind, name)
	switch {
	case err != nil:
		return err
	case bytes.Equal(stored, text):
		return nil
	case !bytes.Equal(stored, was):
		return ErrConflict
	}
	if err := writeDocument(d.documentPath(kind, name), text); err != nil {
		return err
	}
	d.watchers.tell(documentNotice(kind, name))
	return nil
}

// writeDocument removes the file for an empty text.
func writeDocument(path string, text []byte) error {
	if len(text) == 0 {
		return os.Remove(path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return textfile.Save(path, text)
}

func (d *disk) WatchDocuments(ctx context.Context, changed func(kind, name string)) {
	d.watchers.watch(ctx, documentNotices(changed))
}
