package verify

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/run/records"
)

// place is where a value stands in results.json.
type place struct {
	key     string          // as gamma.lines[2].warnings[0]
	field   string          // as gamma.lines.warnings
	name    string          // as warnings
	details json.RawMessage // of the recomputed warnings, where it is their list
}

func (p place) member(name string) place {
	if p.key == "" {
		return place{key: name, field: name, name: name}
	}
	return place{key: p.key + "." + name, field: p.field + "." + name, name: name}
}

func (p place) item(i int) place {
	return place{key: fmt.Sprintf("%s[%d]", p.key, i), field: p.field, name: p.name}
}

func (p place) difference(recorded, again json.RawMessage) Difference {
	change := records.Change{Key: excerpt(p.key), From: compact(recorded), To: compact(again)}
	return Difference{File: ResultFile, Change: change, field: p.field}
}

func compact(value json.RawMessage) string {
	var out bytes.Buffer
	_ = json.Compact(&out, value) // an absent value stays empty
	return excerpt(out.String())
}

// isWording reports whether the program's own sentences stand there, which a later version may change.
// What stands under settings and inputs is the author's.
func (p place) isWording() bool {
	if strings.HasPrefix(p.field, "settings.") || strings.HasPrefix(p.field, "inputs.") {
		return false
	}
	sentences := []string{"warnings", "warning", "advice", "message", "error", "note", "source", "null", "text", "of"}
	return slices.Contains(sentences, p.name) || p.field == "influence.method"
}

// dollarChange matches the field of a difference between two revenues. It has their rounding error,
// however small it is itself, so it is held to a hundredth of a cent.
var dollarChange = regexp.MustCompile(`^valuations\..*\.(present_)?change\.`)

func (p place) leastTolerance() float64 {
	if dollarChange.MatchString(p.field) {
		return 1e-4
	}
	return 0
}

// value compares two values of JSON. Only as much of the record is unpacked as the recomputation has.
func (c *comparison) value(at place, recorded, again json.RawMessage) {
	recorded = bytes.TrimSpace(recorded)
	again = bytes.TrimSpace(again)
	if bytes.Equal(recorded, again) {
		return
	}
	bothStart := func(mark string) bool {
		return bytes.HasPrefix(recorded, []byte(mark)) && bytes.HasPrefix(again, []byte(mark))
	}
	switch {
	case c.released != nil && at.field == "gamma.lines.warnings" && string(recorded) == "null":
		c.list(at, json.RawMessage("[]"), again) // as a release wrote it for a line from futures
	case bothStart("{"):
		c.object(at, recorded, again)
	case bothStart("["):
		c.list(at, recorded, again)
	case bothStart(`"`):
		c.text(at, recorded, again)
	case !c.sameNumber(string(recorded), string(again), at.leastTolerance()):
		c.differ(at.difference(recorded, again))
	}
}

func (c *comparison) text(at place, recorded, again json.RawMessage) {
	was := unquoted(recorded)
	switch {
	case was == unquoted(again), at.field == "version":
	case at.field == "sample.sha256": // of nine digits, the last of which rounding error can turn
		c.Unconfirmed = append(c.Unconfirmed, at.difference(recorded, again))
	case at.isWording() && strings.TrimSpace(was) != "":
		c.reword(at.difference(recorded, again))
	default:
		c.differ(at.difference(recorded, again))
	}
}

func unquoted(value json.RawMessage) string {
	var text string
	_ = json.Unmarshal(value, &text) // what is not text has none
	return text
}

// member is one key of an object with its value, or an item of a list.
type member struct {
	name  string
	value json.RawMessage
}

// eachMember visits the members of an object or a list, which must be valid JSON.
func eachMember(container json.RawMessage, visit func(member)) {
	decoder := json.NewDecoder(bytes.NewReader(container))
	opening, _ := decoder.Token()
	for decoder.More() {
		var m member
		if opening == json.Delim('{') {
			name, _ := decoder.Token()
			m.name, _ = name.(string)
		}
		if decoder.Decode(&m.value) != nil {
			return
		}
		visit(m)
	}
}

func (c *comparison) object(at place, recorded, again json.RawMessage) {
	var names []string
	unmatched := map[string]json.RawMessage{}
	eachMember(again, func(m member) {
		names = append(names, m.name)
		unmatched[m.name] = m.value
	})
	details := unmatched["warning_details"]
	eachMember(recorded, func(m member) {
		wanted, isWanted := unmatched[m.name]
		delete(unmatched, m.name) // so that a key which is repeated is one too many
		if isWanted {
			own := at.member(m.name)
			own.details = details
			c.value(own, m.value, wanted)
		} else {
			c.differ(at.member(m.name).difference(m.value, nil))
		}
	})
	for _, name := range names {
		value, isMissing := unmatched[name]
		if isMissing && c.released.has(at.field, name) {
			c.differ(at.member(name).difference(nil, value))
		}
	}
}

// items returns the first items of a list, up to most, and how many it has.
func items(list json.RawMessage, most int) (first []json.RawMessage, length int) {
	eachMember(list, func(m member) {
		length++
		if length <= most {
			first = append(first, m.value)
		}
	})
	return first, length
}

func (c *comparison) list(at place, recorded, again json.RawMessage) {
	const mostExtra = 20 // that are shown
	wanted, _ := items(again, len(again))
	found, length := items(recorded, len(wanted)+mostExtra)
	if at.name == "warnings" && length == len(found) {
		found, wanted = c.releasedWarnings(at, found, wanted)
	}
	for i := range max(len(found), len(wanted)) {
		switch {
		case i >= len(found):
			c.differ(at.item(i).difference(nil, wanted[i]))
		case i >= len(wanted):
			c.differ(at.item(i).difference(found[i], nil))
		default:
			c.value(at.item(i), found[i], wanted[i])
		}
	}
}
