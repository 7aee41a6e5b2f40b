package compare

import (
	"bytes"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Pair is the two values that stand at one place in two JSON documents. An absent value is nil.
// Both documents must be valid JSON.
type Pair struct {
	Key   string // as gamma.lines[2].theta
	Field string // the key without positions, as gamma.lines.theta
	Name  string // the last part of the field, as theta

	From, To json.RawMessage
}

// Documents returns the pair at the top of two documents.
func Documents(from, to json.RawMessage) Pair {
	return Pair{From: bytes.TrimSpace(from), To: bytes.TrimSpace(to)}
}

// Member returns the place of a key of these objects, with no values.
func (p Pair) Member(name string) Pair {
	if p.Key == "" {
		return Pair{Key: name, Field: name, Name: name}
	}
	return Pair{Key: p.Key + "." + name, Field: p.Field + "." + name, Name: name}
}

// Item returns the place of an item of these lists, with no values.
func (p Pair) Item(i int) Pair {
	return Pair{Key: fmt.Sprintf("%s[%d]", p.Key, i), Field: p.Field, Name: p.Name}
}

// With returns the same place, holding other values.
func (p Pair) With(from, to json.RawMessage) Pair {
	p.From = from
	p.To = to
	return p
}

// Change returns the values as compact JSON.
func (p Pair) Change() Change { return Change{Key: p.Key, From: compact(p.From), To: compact(p.To)} }

func compact(value json.RawMessage) string {
	var out bytes.Buffer
	_ = json.Compact(&out, value) // an absent value stays empty
	return out.String()
}

// IsObject reports whether a value is an object.
func IsObject(value json.RawMessage) bool { return bytes.HasPrefix(value, []byte("{")) }

// IsList reports whether a value is a list.
func IsList(value json.RawMessage) bool { return bytes.HasPrefix(value, []byte("[")) }

// IsText reports whether a value is a string.
func IsText(value json.RawMessage) bool { return bytes.HasPrefix(value, []byte(`"`)) }

// Text returns a string without its quotes and escapes. Any other value gives "".
func Text(value json.RawMessage) string {
	var text string
	_ = json.Unmarshal(value, &text)
	return text
}

// Parts yields the members of two objects by name, or the items of two lists by position. A value that is neither
// has no parts. From is unpacked only as far as the caller reads, and a key that it repeats is paired with nothing.
func (p Pair) Parts() iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		var inOrder []Pair
		unmatched := map[string]json.RawMessage{}
		for place, value := range p.contents(p.To) {
			inOrder = append(inOrder, place)
			unmatched[place.Key] = value
		}
		for place, value := range p.contents(p.From) {
			pair := place.With(value, unmatched[place.Key])
			delete(unmatched, place.Key)
			if !yield(pair) {
				return
			}
		}
		for _, place := range inOrder {
			value, isUnmatched := unmatched[place.Key]
			if isUnmatched && !yield(place.With(nil, value)) {
				return
			}
		}
	}
}

// contents yields each place within one object or list, and its value.
func (p Pair) contents(container json.RawMessage) iter.Seq2[Pair, json.RawMessage] {
	return func(yield func(Pair, json.RawMessage) bool) {
		if !IsObject(container) && !IsList(container) {
			return
		}
		decoder := json.NewDecoder(bytes.NewReader(container))
		_, _ = decoder.Token() // the opening bracket
		for i := 0; decoder.More(); i++ {
			place := p.Item(i)
			if IsObject(container) {
				token, _ := decoder.Token()
				name, _ := token.(string)
				place = p.Member(name)
			}
			var value json.RawMessage
			if decoder.Decode(&value) != nil || !yield(place, value) {
				return
			}
		}
	}
}

// Walk visits the pair, and then its parts if visit returns true. It passes over values that are the same bytes.
func (p Pair) Walk(visit func(Pair) (descend bool)) {
	if bytes.Equal(p.From, p.To) || !visit(p) {
		return
	}
	for part := range p.Parts() {
		part.Walk(visit)
	}
}

// Changes lists the values in which two documents differ, in order of key. A list of plain values is one value.
// Null, an empty list and an absent value are all the same.
func Changes(from, to json.RawMessage) []Change {
	changes := []Change{}
	Documents(from, to).Walk(func(p Pair) bool {
		plain := p
		if holdsObjects(p.From) {
			plain.From = nil
		}
		if holdsObjects(p.To) {
			plain.To = nil
		}
		change := plain.Change()
		areBothEmpty := IsEmpty(change.From) && IsEmpty(change.To)
		if !change.IsNegligible() && !areBothEmpty {
			changes = append(changes, change)
		}
		return holdsObjects(p.From) || holdsObjects(p.To)
	})
	slices.SortStableFunc(changes, func(a, b Change) int { return strings.Compare(a.Key, b.Key) })
	return changes
}

func holdsObjects(value json.RawMessage) bool {
	return IsObject(value) || IsList(value) && bytes.Contains(value, []byte("{"))
}

// IsEmpty reports whether the value of a [Change] is absent, null or an empty list.
func IsEmpty(value string) bool { return value == "" || value == "null" || value == "[]" }
