package advisor

// writerState is where a writer stands with the store. Four things move it: a
// renewal that succeeds, an answer that is believed, a write that succeeds, and
// a call to the store that fails. A dot is no change.
//
//	from          renewal             answer        write     failure
//	standingBy    caughtUp            .             .         .
//	caughtUp      .                   behind        .         cutOff
//	behind        .                   .             caughtUp  cutOffBehind
//	cutOff        behind or caughtUp  cutOffBehind  .         .
//	cutOffBehind  behind or caughtUp  .             .         .
//
// A renewal reloads the log unless the writer is sure of its copy, and a reload
// leaves the writer behind if it holds an answer to compare with the log again.
// From any state, a renewal that finds the lease taken leads to standingBy.
type writerState int

const (
	// standingBy is without the lease, and without an answer.
	standingBy writerState = iota
	// caughtUp has a log that says all that the latest answer does.
	caughtUp
	// behind has an answer to write.
	behind
	// cutOff has had a failure, so it no longer knows what the store holds.
	cutOff
	// cutOffBehind is cut off, and has an answer to write once it is not.
	cutOffBehind
)

// inStep reports whether the writer knows where the store's log ends.
func (s writerState) inStep() bool {
	return s == caughtUp || s == behind
}

// hasUnwritten reports whether stopping now would lose an answer.
func (s writerState) hasUnwritten() bool {
	return s == behind || s == cutOffBehind
}

func (s writerState) afterAnswer() writerState {
	switch s {
	case caughtUp:
		return behind
	case cutOff:
		return cutOffBehind
	default:
		return s
	}
}

func (s writerState) afterFailure() writerState {
	switch s {
	case caughtUp:
		return cutOff
	case behind:
		return cutOffBehind
	default:
		return s
	}
}
