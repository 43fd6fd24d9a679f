package promise

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// AddCSV adds a promise for each column of a table, with its position.
func (l *List) AddCSV(name, sample string) error {
	header, err := csv.NewReader(strings.NewReader(sample)).Read()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	for i, column := range header {
		l.Addf("%s: column %d is %s", name, i+1, column)
	}
	return nil
}

// AddJSON adds promises for the outermost fields of a JSON value, or of each of a series
// of them. AddType covers what lies deeper.
func (l *List) AddJSON(name, sample string) error {
	values := json.NewDecoder(strings.NewReader(sample))
	for {
		var value any
		err := values.Decode(&value)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		l.addValue(name, "", value)
	}
}

func (l *List) addValue(name, path string, value any) {
	switch value := value.(type) {
	case []any:
		for _, element := range value {
			l.addValue(name, path+"[]", element)
		}
	case map[string]any:
		// Messages of different types have different fields.
		if messageType, ok := value["type"].(string); ok {
			path += messageType
		}
		for _, key := range slices.Sorted(maps.Keys(value)) {
			l.Addf("%s: has %s.%s", name, path, key)
		}
	}
}

// AddRow adds a promise for each key of an array's first object, with its position.
// It is for readers such as vMix, which treat the object as a table's row.
func (l *List) AddRow(name, sample string) error {
	tokens := json.NewDecoder(strings.NewReader(sample))
	for _, want := range []json.Delim{'[', '{'} {
		if token, _ := tokens.Token(); token != want {
			return fmt.Errorf("%s: want an array of objects, got %.40q", name, sample)
		}
	}
	for place := 1; tokens.More(); place++ {
		key, err := tokens.Token()
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		var text string
		if err := tokens.Decode(&text); err != nil {
			return fmt.Errorf("%s: key %s: %w", name, key, err)
		}
		l.Addf("%s: key %d is %s", name, place, key)
	}
	return nil
}
