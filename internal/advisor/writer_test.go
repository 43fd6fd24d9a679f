package advisor

import (
	"errors"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"leadoff/state/store"
)

func wantState(t *testing.T, w *writer, after string, want writerState) {
	t.Helper()
	if w.state != want {
		t.Fatalf("after %s the writer is in state %d, want %d", after, w.state, want)
	}
}

// caughtUpWriter has written the two entries of afterSingle.
func caughtUpWriter(n *node) *writer {
	t := n.t
	t.Helper()
	w := n.newWriter(gameID)
	wantState(t, w, "its making", standingBy)
	check(t, w.renew(t.Context()))
	wantState(t, w, "its first renewal", caughtUp)
	w.accept(answerAt(t, 1, afterSingle().Document()))
	wantState(t, w, "an answer", behind)
	check(t, w.write(t.Context()))
	wantState(t, w, "a write", caughtUp)
	return w
}

func TestAFailedWriteIsMadeAfterTheNextRenewal(t *testing.T) {
	t.Parallel()
	n := newNode(t)
	w := caughtUpWriter(n)

	mend := n.breakDisk()
	w.accept(answerAt(t, 2, afterSingle().Throw(1).Document()))
	if w.write(t.Context()) == nil {
		t.Fatal("wrote to a broken disk")
	}
	wantState(t, w, "a failed write", cutOffBehind)

	mend()
	check(t, w.write(t.Context()))
	wantState(t, w, "a write without a renewal", cutOffBehind)
	check(t, w.renew(t.Context()))
	wantState(t, w, "a renewal", behind)
	check(t, w.write(t.Context()))
	n.wantLast(3, "1-- o0 0-0 d1 lead disengagement")
}

func TestAFailedRenewalCutsAWriterOff(t *testing.T) {
	t.Parallel()
	n := newNode(t)
	w := caughtUpWriter(n)

	// Only a new lease has the store read the file.
	w.release(t.Context())
	n.breakDisk()
	if w.renew(t.Context()) == nil {
		t.Fatal("renewed on a broken disk")
	}
	wantState(t, w, "a failed renewal", cutOff)
	w.accept(answerAt(t, 2, afterSingle().Throw(1).Document()))
	wantState(t, w, "an answer", cutOffBehind)
}

func TestAWriterThatFindsItsLeaseTakenStandsBy(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := newNode(t)
		w := caughtUpWriter(n)
		w.accept(answerAt(t, 2, afterSingle().Throw(1).Document()))

		time.Sleep(2 * store.LeaseTTL)
		successor := n.newWriter(gameID)
		check(t, successor.renew(t.Context()))
		if err := w.renew(t.Context()); !errors.Is(err, store.ErrNotHolder) {
			t.Fatalf("renewing gives %v", err)
		}
		wantState(t, w, "losing the lease", standingBy)

		successor.release(t.Context())
		check(t, w.renew(t.Context()))
		wantState(t, w, "taking over again, with its old answer forgotten", caughtUp)
	})
}

func TestALostLogIsWrittenBackWithoutAnOvertakenAnswer(t *testing.T) {
	t.Parallel()
	n := newNode(t)
	w := caughtUpWriter(n)

	// Another writer goes further, and is gone before this one notices it.
	w.release(t.Context())
	other := n.newWriter(gameID)
	check(t, other.renew(t.Context()))
	other.accept(answerAt(t, 2, afterSingle().Throw(1).Document()))
	check(t, other.write(t.Context()))
	other.release(t.Context())
	check(t, w.renewAndWrite(t.Context()))
	before := n.wantLast(3, "1-- o0 0-0 d1 lead disengagement")

	w.release(t.Context())
	check(t, os.Remove(n.logPath()))
	check(t, w.renewAndWrite(t.Context()))
	after := n.wantLast(3, "1-- o0 0-0 d1 lead disengagement")
	if after.Epoch == before.Epoch {
		t.Error("the log was written back under its old epoch")
	}
}
