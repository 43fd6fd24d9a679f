package push

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"

	"leadoff/internal/roster"
	"leadoff/push/internal/output"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	csvType       = "text/csv; charset=utf-8"
	jsonLinesType = "application/x-ndjson"
)

// badRequest is a fault in the request, in words for whoever made it.
type badRequest string

func (b badRequest) Error() string { return string(b) }

func writeJSON(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	// A write fails only if the client has left, and then there is nobody to tell.
	_ = json.NewEncoder(w).Encode(value)
}

// writeEncoded answers with JSON as it was stored.
func writeEncoded(w http.ResponseWriter, status int, text []byte) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(text)
	_, _ = io.WriteString(w, "\n")
}

func writeEncodedArray(w http.ResponseWriter, texts [][]byte) {
	writeEncoded(w, http.StatusOK, slices.Concat([]byte("["), bytes.Join(texts, []byte(",")), []byte("]")))
}

// attach has a browser save the answer under a name.
func attach(w http.ResponseWriter, contentType, name string) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Disposition", `attachment; filename="`+name+`"`)
}

func writeError(w http.ResponseWriter, status int, message string) {
	writeJSON(w, status, map[string]string{"error": message})
}

// fail answers with the status that an error calls for. The store's own words
// go to the log only, because they name paths and addresses.
func (s *Server) fail(w http.ResponseWriter, err error) {
	if refusal, ok := errors.AsType[state.Refusal](err); ok {
		writeError(w, http.StatusUnprocessableEntity, string(refusal))
		return
	}
	if bad, ok := errors.AsType[badRequest](err); ok {
		writeError(w, http.StatusBadRequest, string(bad))
		return
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		writeError(w, http.StatusNotFound, "No such game.")
	case errors.Is(err, errNoTeam):
		writeError(w, http.StatusNotFound, "No such team.")
	case errors.Is(err, output.ErrNotFound):
		writeError(w, http.StatusNotFound, "No such output.")
	case errors.Is(err, roster.ErrNotFound):
		writeError(w, http.StatusNotFound, "No such roster.")
	case errors.Is(err, roster.ErrChanged):
		writeError(w, http.StatusConflict, "The roster has been changed elsewhere. Check it and try again.")
	case errors.Is(err, store.ErrConflict):
		writeError(w, http.StatusConflict, "The game has moved on since that screen was drawn. Check it and try again.")
	case errors.Is(err, errNoRosters):
		writeError(w, http.StatusNotFound, "This server cannot get that game's rosters, so it has no card.")
	case errors.Is(err, errBusy):
		writeError(w, http.StatusServiceUnavailable, "The server is busy with other reports. Try again later.")
	case errors.Is(err, errCrowded):
		w.Header().Set("Retry-After", "5")
		writeError(w, http.StatusTooManyRequests, "Too many clients.")
	case errors.Is(err, errStopping), errors.Is(err, context.Canceled):
		writeError(w, http.StatusServiceUnavailable, "The server is stopping.")
	default:
		s.config.Logger.Warn("cannot use the store", "error", err)
		writeError(w, http.StatusServiceUnavailable, "The store cannot be used; the server's log says why.")
	}
}
