package push

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"

	"leadoff/internal/document"
	"leadoff/internal/roster"
	"leadoff/internal/strategy"
	"leadoff/push/internal/broadcast"
	"leadoff/push/internal/live"
	"leadoff/push/internal/teams"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	csvType       = "text/csv; charset=utf-8"
	jsonLinesType = "application/x-ndjson"
)

// A handler returns an error only if it has written nothing. Server.respond then writes the response.
type handler func(http.ResponseWriter, *http.Request) error

// infallible returns a handler that has no error to give.
func infallible(serve http.HandlerFunc) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		serve(w, r)
		return nil
	}
}

// httpError is a failure in words for whoever made the request. A page has its first clause as a heading.
type httpError struct {
	status  int
	message string
	// retryAfter is in seconds, or zero for no advice.
	retryAfter int
}

func (e httpError) Error() string { return e.message }

func badRequest(message string) error {
	return httpError{status: http.StatusBadRequest, message: message}
}

func notFound(message string) httpError {
	return httpError{status: http.StatusNotFound, message: message}
}

func unavailable(message string) httpError {
	return httpError{status: http.StatusServiceUnavailable, message: message}
}

var (
	errTooManyWrites = httpError{status: http.StatusTooManyRequests, message: "Too many entries. Wait a moment.", retryAfter: 1}
	errNoRoute       = notFound("No such route.")
	errNoPage        = notFound("No such page. Check the address.")
	errNoRosters     = notFound("This game has no card. The server cannot get its rosters.")
	errNoModel       = notFound("No such page. This server has no current model to make it from.")

	errBusy            = unavailable("The server is busy with other reports. Try again later.")
	errReportTooSlow   = unavailable("The report took too long. Choose fewer games, or use leadoff report.")
	errFeedUnreachable = unavailable("The feed cannot be reached. This server has no log of that game yet, and keeps trying.")
	errStoreFailed     = unavailable("The store cannot be used. The server's log says why.")
	errNotReady        = unavailable("The store cannot be reached, or takes no writes.")
	errStopping        = unavailable("The server is stopping.")
)

// respond runs a handler, and turns its error into a refusal.
func (s *Server) respond(refuse refuser, handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		err := handle(w, r)
		if err == nil {
			return
		}
		response := httpErrorOf(err)
		s.record(r, err, response)
		if response.retryAfter > 0 {
			w.Header().Set("Retry-After", strconv.Itoa(response.retryAfter))
		}
		refuse(w, r, response.status, response.message)
	}
}

// record logs and counts an error, unless the client caused it or it is logged elsewhere.
func (s *Server) record(r *http.Request, err error, response httpError) {
	if response == errStopping || response == errFeedUnreachable || response == errNotReady {
		return
	}
	_, isUnreadable := errors.AsType[*document.Unreadable](err)
	if isUnreadable || response.status >= http.StatusInternalServerError {
		s.config.Logger.Warn("cannot serve a request", "route", r.Pattern, "error", err)
	}
	if isWrite := r.Method != http.MethodGet && r.Method != http.MethodHead; isWrite && document.IsStoreFailure(err) {
		s.noteFailedWrite()
	}
}

func httpErrorOf(err error) httpError {
	if known, ok := errors.AsType[httpError](err); ok {
		return known
	}
	if refusal, ok := errors.AsType[state.Refusal](err); ok {
		return httpError{status: http.StatusUnprocessableEntity, message: string(refusal)}
	}
	for _, known := range knownErrors {
		if errors.Is(err, known.err) {
			return known.response
		}
	}
	// The store's own errors go to the log only, because they name paths and addresses.
	return errStoreFailed
}

// knownErrors are those of other packages that a client can cause or act on.
var knownErrors = []struct {
	err      error
	response httpError
}{
	{store.ErrNotFound, notFound("No such game.")},
	{teams.ErrNotFound, notFound("No such team.")},
	{broadcast.ErrNotFound, notFound("No such output.")},
	{broadcast.ErrTaken, httpError{status: http.StatusConflict, message: "The output has been taken in or out since then."}},
	{roster.ErrNotFound, notFound("No such roster.")},
	{roster.ErrChanged, httpError{status: http.StatusConflict, message: "The roster has been changed elsewhere. Check it and try again."}},
	{strategy.ErrChanged, httpError{status: http.StatusConflict, message: "The strategy has been changed elsewhere. Check it and try again."}},
	{store.ErrConflict, httpError{status: http.StatusConflict, message: "The game has moved on since that screen was drawn. Check it and try again."}},
	{live.ErrTooManyClients, httpError{status: http.StatusTooManyRequests, message: "Too many clients.", retryAfter: 5}},
	{live.ErrStopping, errStopping},
	{context.Canceled, errStopping},
}

func writeError(w http.ResponseWriter, status int, message string) {
	// A map of strings can always be encoded.
	_ = writeJSON(w, status, map[string]string{"error": message})
}

// writeJSON fails, having written nothing, only if the value cannot be encoded.
func writeJSON(w http.ResponseWriter, status int, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("encode the response: %w", err)
	}
	writeEncoded(w, status, text)
	return nil
}

// writeEncoded responds with JSON as it was stored.
func writeEncoded(w http.ResponseWriter, status int, text []byte) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	// A write fails only if the client has left, and then there is nobody to tell.
	_, _ = w.Write(text)
	_, _ = io.WriteString(w, "\n")
}

func writeEncodedArray(w http.ResponseWriter, texts [][]byte) {
	writeEncoded(w, http.StatusOK, slices.Concat([]byte("["), bytes.Join(texts, []byte(",")), []byte("]")))
}

// attach has a browser save the response under a name.
func attach(w http.ResponseWriter, contentType, name string) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Disposition", `attachment; filename="`+name+`"`)
}
