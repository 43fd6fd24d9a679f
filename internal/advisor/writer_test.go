package advisor

import (
	"errors"
	"os"
	"testing"
	"time"

	"leadoff/internal/testkit/virtualtime"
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
	wantState(t, w, "its creation", standingBy)
	check(t, w.renew(t.Context()))
	wantState(t, w, "its first renewal", caughtUp)
	w.receive(responseAt(t, 1, afterSingle().Document()))
	wantState(t, w, "a response", behind)
	check(t, w.write(t.Context()))
	wantState(t, w, "a write", caughtUp)
	return w
}

func TestAFailedWriteIsMadeAfterTheNextRenewal(t *testing.T) {
	t.Parallel()
	n := newNode(t)
	w := caughtUpWriter(n)

	repair := n.breakDisk()
	w.receive(responseAt(t, 2, afterSingle().Throw(1).Document()))
	if w.write(t.Context()) == nil {
		t.Fatal("wrote to a broken disk")
	}
	wantState(t, w, "a failed write", storeFailedBehind)

	repair()
	check(t, w.write(t.Context()))
	wantState(t, w, "a write without a renewal", storeFailedBehind)
	check(t, w.renew(t.Context()))
	wantState(t, w, "a renewal", behind)
	check(t, w.write(t.Context()))
	n.wantLast(3, "1-- o0 0-0 d1 lead disengagement")
}

func TestAFailedRenewalMarksTheStoreAsFailed(t *testing.T) {
	t.Parallel()
	n := newNode(t)
	w := caughtUpWriter(n)

	// The store reads the file only when a new lease is taken.
	w.release(t.Context())
	n.breakDisk()
	if w.renew(t.Context()) == nil {
		t.Fatal("renewed on a broken disk")
	}
	wantState(t, w, "a failed renewal", storeFailed)
	w.receive(responseAt(t, 2, afterSingle().Throw(1).Document()))
	wantState(t, w, "a response", storeFailedBehind)
}

func TestAWriterThatFindsItsLeaseTakenStandsBy(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		w := caughtUpWriter(n)
		w.receive(responseAt(t, 2, afterSingle().Throw(1).Document()))

		time.Sleep(2 * store.LeaseTTL)
		successor := n.newWriter(gameID)
		check(t, successor.renew(t.Context()))
		if err := w.renew(t.Context()); !errors.Is(err, store.ErrNotHolder) {
			t.Fatalf("renewing gives %v", err)
		}
		wantState(t, w, "losing the lease", standingBy)

		successor.release(t.Context())
		check(t, w.renew(t.Context()))
		wantState(t, w, "taking over again, with its old response forgotten", caughtUp)
	})
}

func TestALostLogIsWrittenBackWithoutAnOutdatedResponse(t *testing.T) {
	t.Parallel()
	n := newNode(t)
	w := caughtUpWriter(n)

	// Another writer goes further, and is gone before this one notices it.
	w.release(t.Context())
	other := n.newWriter(gameID)
	check(t, other.renew(t.Context()))
	other.receive(responseAt(t, 2, afterSingle().Throw(1).Document()))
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
