// Package textfile reads files as people save them, and writes files so that
// a failure leaves the old one whole.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// MaxSize bounds any one input, after decompression. The largest real one, a
// season of leads, is about 35 MiB.
const MaxSize = 128 << 20

// Read returns a file's text as UTF-8, unpacking it if it is gzipped. Errors
// start with the path.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Named(path, err)
	}
	defer file.Close()
	data, err := ReadAll(file, MaxSize)
	if err == nil {
		data, err = Decode(data)
	}
	return data, Named(path, err)
}

// Head returns about the first n bytes of what Read would, to tell the file's
// kind by. Damage further on is left for Read to find.
func Head(path string, n int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Named(path, err)
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	var source io.Reader = buffered
	if magic, _ := buffered.Peek(2); IsGzip(magic) {
		if source, err = gzip.NewReader(buffered); err != nil {
			return nil, Named(path, fmt.Errorf("unpack gzip: %w", err))
		}
	}
	head, _ := io.ReadAll(io.LimitReader(source, int64(n)))
	head, err = toUTF8(head)
	return head, Named(path, err)
}

// Named puts the path in front of err, once. It returns nil for nil.
func Named(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// ReadAll reads r to its end, or fails as soon as it has given more than limit bytes.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("larger than the limit of %d MiB", limit>>20)
	}
	return data, err
}

// Decode unpacks gzip, drops a byte-order mark, and converts UTF-16 and
// Windows-1252 to UTF-8.
func Decode(data []byte) ([]byte, error) {
	if IsGzip(data) {
		packed, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			data, err = ReadAll(packed, MaxSize)
		}
		if errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, errors.New("the gzip data is cut short")
		} else if err != nil {
			return nil, fmt.Errorf("unpack gzip: %w", err)
		}
	}
	return toUTF8(data)
}

const byteOrderMark = "\ufeff"

func toUTF8(data []byte) ([]byte, error) {
	for bytes.HasPrefix(data, []byte(byteOrderMark)) {
		data = data[len(byteOrderMark):]
	}
	if from := encodingOf(data); from != nil {
		return from.NewDecoder().Bytes(data)
	}
	return data, nil
}

// IsGzip reports whether data starts as a gzip stream does.
func IsGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// encodingOf returns nil for UTF-8. Every format here starts in ASCII, so a
// zero byte in the first pair gives away UTF-16 that has no mark.
func encodingOf(data []byte) encoding.Encoding {
	switch {
	case len(data) < 2:
		return nil
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	default:
		return nil
	}
}

// Replace writes a file through a temporary one beside it, so that readers
// see the old content or the new and never a part.
func Replace(path string, write func(io.Writer) error) error {
	temp, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return Named(path, err)
	}
	defer os.Remove(temp.Name())
	if err := write(temp); err != nil {
		return errors.Join(err, temp.Close())
	}
	if err := errors.Join(temp.Chmod(0o644), temp.Sync(), temp.Close()); err != nil {
		return Named(path, err)
	}
	return Named(path, os.Rename(temp.Name(), path))
}
