package textfile

import "errors"

// unusableError changes nothing in the message that it wraps.
type unusableError struct{ error }

func (e unusableError) Unwrap() error { return e.error }

// Unusable marks err as that of a file which is not damaged, but holds nothing
// that Leadoff reads. Whoever searches a folder may pass over such a file.
func Unusable(err error) error {
	return unusableError{err}
}

// IsUnusable reports whether Unusable has marked err, or an error that it wraps.
func IsUnusable(err error) bool {
	_, marked := errors.AsType[unusableError](err)
	return marked
}
