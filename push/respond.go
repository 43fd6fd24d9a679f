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

	"leadoff/internal/roster"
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

// httpError is a failure in words for whoever made the request.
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

var (
	errTooManyWrites = httpError{status: http.StatusTooManyRequests, message: "Too many entries. Wait a moment.", retryAfter: 1}
	errBusy          = httpError{status: http.StatusServiceUnavailable, message: "The server is busy with other reports. Try again later."}
	errNoRosters     = httpError{status: http.StatusNotFound, message: "This server cannot get that game's rosters, so it has no card."}
	errStopping      = httpError{status: http.StatusServiceUnavailable, message: "The server is stopping."}
)

// respond runs a handler, and turns its error into a response.
func (s *Server) respond(handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		err := handle(w, r)
		if err == nil {
			return
		}
		response, isKnown := httpErrorOf(err)
		if !isKnown {
			// The store's own errors go to the log only, because they name paths and addresses.
			s.config.Logger.Warn("cannot use the store", "route", r.Pattern, "error", err)
			response = httpError{status: http.StatusServiceUnavailable, message: "The store cannot be used; the server's log says why."}
		}
		if response.retryAfter > 0 {
			w.Header().Set("Retry-After", strconv.Itoa(response.retryAfter))
		}
		writeError(w, response.status, response.message)
	}
}

// httpErrorOf reports false for an error that is not fit to show.
func httpErrorOf(err error) (httpError, bool) {
	if known, ok := errors.AsType[httpError](err); ok {
		return known, true
	}
	if refusal, ok := errors.AsType[state.Refusal](err); ok {
		return httpError{status: http.StatusUnprocessableEntity, message: string(refusal)}, true
	}
	for _, known := range knownErrors {
		if errors.Is(err, known.err) {
			return known.response, true
		}
	}
	return httpError{}, false
}

// knownErrors are those of other packages that a client can cause or act on.
var knownErrors = []struct {
	err      error
	response httpError
}{
	{store.ErrNotFound, httpError{status: http.StatusNotFound, message: "No such game."}},
	{teams.ErrNotFound, httpError{status: http.StatusNotFound, message: "No such team."}},
	{broadcast.ErrNotFound, httpError{status: http.StatusNotFound, message: "No such output."}},
	{roster.ErrNotFound, httpError{status: http.StatusNotFound, message: "No such roster."}},
	{roster.ErrChanged, httpError{status: http.StatusConflict, message: "The roster has been changed elsewhere. Check it and try again."}},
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
