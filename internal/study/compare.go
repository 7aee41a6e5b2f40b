package study

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/evidence"
)

// Record is what is kept of a run: results.json and events.csv.
type Record struct{ Result, Events []byte }

// Recorded is the part of a results.json that says how to run it again, and what it found.
type Recorded struct {
	Version    string           `json:"version"`
	Simulation string           `json:"simulation"`
	Summary    Summary          `json:"summary"`
	Settings   Settings         `json:"settings"`
	Inputs     []evidence.Batch `json:"inputs"`
}

// Parse reads a record. A setting that is newer than the record has its default.
func (r Record) Parse() (Recorded, error) {
	recorded := Recorded{Settings: Default()}
	recorded.Settings.Method = firstMethod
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

// flatten adds the values of a JSON document. With countLists, each list's length is a value too.
func (l leaves) flatten(path string, document json.RawMessage, countLists bool) {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	document = bytes.TrimSpace(document)
	if bytes.HasPrefix(document, []byte("{")) {
		_ = json.Unmarshal(document, &object) // it is part of a document that has been parsed
	}
	if bytes.HasPrefix(document, []byte("[")) && (countLists || bytes.Contains(document, []byte("{"))) {
		_ = json.Unmarshal(document, &list)
	}
	switch {
	case object != nil:
		for key, value := range object {
			l.flatten(strings.TrimPrefix(path+"."+key, "."), value, countLists)
		}
	case list != nil:
		if countLists {
			l[path+".length"] = strconv.Itoa(len(list))
		}
		for i, value := range list {
			l.flatten(fmt.Sprintf("%s[%d]", path, i), value, countLists)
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

// dollarChange matches the key of a difference between two revenues. It has their rounding error,
// however small it is itself, so it is held to a hundredth of a cent.
var dollarChange = regexp.MustCompile(`^valuations\[.*\.(present_)?change\.`)

func same(key, a, b string) bool {
	if a == b {
		return true
	}
	x := number(a)
	y := number(b)
	if x == nil || y == nil {
		return false
	}
	allowed := Tolerance * max(1, math.Abs(*x))
	if dollarChange.MatchString(key) {
		allowed = max(allowed, 1e-4)
	}
	return math.Abs(*x-*y) <= allowed
}

func changes(from, to leaves, keep func(key string) bool) []Change {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(from)), maps.Keys(to))
	keys = slices.DeleteFunc(keys, func(key string) bool { return same(key, from[key], to[key]) || !keep(key) })
	slices.Sort(keys)
	out := []Change{}
	for _, key := range slices.Compact(keys) {
		out = append(out, Change{Key: key, From: from[key], To: to[key]})
	}
	return out
}

// Discrepancies lists where a recomputed record departs from the original. Between versions of the
// program, wording and keys that are new do not count; every number and event does.
func Discrepancies(original, again Record) []Change {
	from := leaves{}
	to := leaves{}
	from.flatten("", original.Result, true)
	to.flatten("", again.Result, true)
	isFirstRelease := from["settings.method"] == ""
	sameVersion := from["version"] == to["version"] && !isFirstRelease
	counts := func(key string) bool {
		if key == "sample.sha256" { // it follows from the events, which are compared within the tolerance
			return false
		}
		was, had := from[key]
		return sameVersion || had && !isWording(key, was)
	}
	events := ledgerLeaves(original.Events)
	eventCounts := func(key string) bool {
		_, had := events[key]
		return had || sameVersion || strings.HasSuffix(key, " status")
	}
	return append(changes(from, to, counts), changes(events, ledgerLeaves(again.Events), eventCounts)...)
}

// isWording reports whether a value is the program's own text, which a later version may change.
func isWording(key, value string) bool {
	isProse := strings.HasPrefix(value, `"`) && strings.Contains(value, " ")
	return isProse || key == "version" || strings.HasPrefix(key, "published") || strings.HasSuffix(key, "warnings.length")
}
