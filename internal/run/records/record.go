// Package records reads what is kept of a run, and says how two runs differ.
package records

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
)

// Record is what is kept of a run: results.json and events.csv.
type Record struct{ Result, Events []byte }

// Recorded is the part of a results.json that says how to run it again, and what it found.
type Recorded struct {
	Version    string           `json:"version"`
	Simulation string           `json:"simulation"`
	Summary    study.Summary    `json:"summary"`
	Settings   settings.Study   `json:"settings"`
	Inputs     []evidence.Batch `json:"inputs"`
}

// Parse reads a record. A setting that is newer than the record has its default.
func (r Record) Parse() (Recorded, error) {
	recorded := Recorded{Settings: settings.Default()}
	recorded.Settings.Method = release.Method1
	if err := json.Unmarshal(r.Result, &recorded); err != nil {
		return Recorded{}, fmt.Errorf("the recorded result cannot be read: %w", err)
	}
	recorded.Settings.Complete(nil)
	return recorded, nil
}

// Change is one value that differs. An absent one is "".
type Change struct {
	Key  string `json:"key"`
	From string `json:"from"`
	To   string `json:"to"`
}

// leaves is a document's values by path.
type leaves map[string]string

// flatten adds the values of a JSON document. A list of plain values is one value.
func (l leaves) flatten(path string, document json.RawMessage) {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	document = bytes.TrimSpace(document)
	if bytes.HasPrefix(document, []byte("{")) {
		_ = json.Unmarshal(document, &object) // it is part of a document that has been parsed
	}
	if bytes.HasPrefix(document, []byte("[")) && bytes.Contains(document, []byte("{")) {
		_ = json.Unmarshal(document, &list)
	}
	switch {
	case object != nil:
		for key, value := range object {
			l.flatten(strings.TrimPrefix(path+"."+key, "."), value)
		}
	case list != nil:
		for i, value := range list {
			l.flatten(fmt.Sprintf("%s[%d]", path, i), value)
		}
	default:
		var compact bytes.Buffer
		_ = json.Compact(&compact, document)
		l[path] = compact.String()
	}
}

// ledgerLeaves keys each cell of an events.csv as "CBA 2012-08-20 dividend".
func ledgerLeaves(content []byte) leaves {
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil {
		return leaves{"events.csv status": err.Error()}
	}
	l := leaves{}
	for i := 1; i < len(rows); i++ {
		for j := 2; j < len(rows[i]); j++ {
			l[rows[i][0]+" "+rows[i][1]+" "+rows[0][j]] = rows[i][j]
		}
	}
	return l
}

// Tolerance allows for the last digits, in which processors differ.
const Tolerance = 1e-9

func same(a, b string) bool {
	x := number(a)
	y := number(b)
	if a == b || x == nil || y == nil {
		return a == b
	}
	return math.Abs(*x-*y) <= Tolerance*max(1, min(math.Abs(*x), math.Abs(*y)))
}

func changes(from, to leaves, keep func(key string) bool) []Change {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(from)), maps.Keys(to))
	keys = slices.DeleteFunc(keys, func(key string) bool { return same(from[key], to[key]) || !keep(key) })
	slices.Sort(keys)
	out := []Change{}
	for _, key := range slices.Compact(keys) {
		out = append(out, Change{Key: key, From: from[key], To: to[key]})
	}
	return out
}
