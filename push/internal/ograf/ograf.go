// Package ograf packs the broadcast graphic for renderers that follow the EBU's OGraf specification, version 1.
package ograf

import (
	"archive/zip"
	"encoding/json"
	"io"
	"io/fs"

	"leadoff/push/internal/broadcast"
	"leadoff/push/internal/web"
)

const (
	// manifestName is also in the main script, which reads its defaults there.
	manifestName = "leadoff.ograf.json"
	mainScript   = "ograf/ograf.js"
)

// packed are the static files that the graphic needs, under the names that they have on the server.
var packed = []string{
	mainScript,
	"graphic/graphic.css",
	"graphic/panel.js",
	"graphic/source.js",
	"common/socket.js",
	"common/fonts/barlow-500.woff2",
	"common/fonts/barlow-700.woff2",
	"common/fonts/OFL.txt",
}

type object = map[string]any

// Write writes a zip file with a graphic that is set to an output of a server. It holds no token.
func Write(w io.Writer, server, name string) error {
	text, err := json.MarshalIndent(manifest(server, name), "", "  ")
	if err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	if err := add(archive, manifestName, text); err != nil {
		return err
	}
	for _, path := range packed {
		content, err := fs.ReadFile(web.StaticFiles(), path)
		if err != nil {
			return err
		}
		if err := add(archive, path, content); err != nil {
			return err
		}
	}
	return archive.Close()
}

func add(archive *zip.Writer, path string, content []byte) error {
	file, err := archive.Create(path)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return err
}

func manifest(server, name string) object {
	return object{
		"$schema":             "https://ograf.ebu.io/v1/specification/json-schemas/graphics/schema.json",
		"id":                  "leadoff-" + name,
		"version":             "1",
		"name":                "Leadoff: " + name,
		"description":         "The runner's best lead and the steal call, live from a Leadoff server.",
		"main":                mainScript,
		"supportsRealTime":    true,
		"supportsNonRealTime": false,
		"stepCount":           1,
		"schema": object{
			"type": "object",
			"properties": object{
				"server":   textField("Server", server),
				"output":   textField("Output", name),
				"token":    textField("Read token, if the server has one", ""),
				"steals":   choiceField("Steal call, if not the output's", broadcast.StealPlaces),
				"position": choiceField("Position, if not the output's", broadcast.Positions),
			},
		},
	}
}

func textField(title, usual string) object {
	return object{"type": "string", "title": title, "default": usual}
}

// choiceField may be left empty.
func choiceField[T ~string](title string, choices []T) object {
	field := textField(title, "")
	field["enum"] = append([]T{""}, choices...)
	return field
}
