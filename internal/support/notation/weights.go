package notation

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// Weights is a figure that a study chooses: a number, an id, or weights on ids. Its zero value is unset.
type Weights struct {
	Number *Rate
	// ByID has the weight of each id. One id that is given alone has a weight of 1.
	ByID map[string]Rate
}

// IsZero reports whether nothing is chosen.
func (w Weights) IsZero() bool { return w.Number == nil && w.ByID == nil }

// IDs returns the ids in order.
func (w Weights) IDs() []string { return slices.Sorted(maps.Keys(w.ByID)) }

// UnmarshalText reads a number or an id.
func (w *Weights) UnmarshalText(text []byte) error {
	id := strings.TrimSpace(string(text))
	if id == "" {
		return errors.New("it is blank; give a number or an id")
	}
	var number Rate
	if err := number.UnmarshalText(text); err == nil {
		*w = Weights{Number: &number}
	} else {
		*w = Weights{ByID: map[string]Rate{id: 1}}
	}
	return nil
}

// UnmarshalTOML reads any of the three forms. Weights come as an inline table, or as the lines of a table.
func (w *Weights) UnmarshalTOML(value []byte) error {
	var single struct{ Value rawText }
	if toml.Unmarshal(append([]byte("value = "), value...), &single) == nil && single.Value != "" {
		return w.UnmarshalText([]byte(single.Value))
	}
	var inline struct{ Value map[string]Rate }
	err := toml.Unmarshal(append([]byte("value = "), value...), &inline)
	if err != nil && !strings.HasPrefix(strings.TrimSpace(string(value)), "{") {
		err = toml.Unmarshal(value, &inline.Value)
	}
	isNotFinite := func(weight Rate) bool { return math.IsNaN(float64(weight)) || math.IsInf(float64(weight), 0) }
	if err != nil || slices.ContainsFunc(slices.Collect(maps.Values(inline.Value)), isNotFinite) {
		return fmt.Errorf(`%s is not a number, an id in quotes, or weights such as { dropoff = 2, futures = 1 }`,
			strings.TrimSpace(string(value)))
	}
	*w = Weights{ByID: map[string]Rate{}}
	maps.Copy(w.ByID, inline.Value)
	return nil
}

// rawText is a TOML scalar, as text.
type rawText string

func (w *rawText) UnmarshalText(text []byte) error {
	*w = rawText(text)
	return nil
}

// MarshalTOML writes the shortest form.
func (w Weights) MarshalTOML() ([]byte, error) {
	if w.Number != nil || w.isOneID() {
		return w.MarshalJSON() // TOML writes a number or a string as JSON does
	}
	var parts []string
	for _, id := range w.IDs() {
		name, _ := json.Marshal(id)
		parts = append(parts, string(name)+" = "+strconv.FormatFloat(float64(w.ByID[id]), 'g', -1, 64))
	}
	return []byte("{ " + strings.Join(parts, ", ") + " }"), nil
}

func (w Weights) isOneID() bool { return len(w.ByID) == 1 && w.ByID[w.IDs()[0]] == 1 }

// MarshalJSON writes a number, an id, an object of weights, or null.
func (w Weights) MarshalJSON() ([]byte, error) {
	if w.Number != nil {
		return json.Marshal(*w.Number)
	}
	if w.isOneID() {
		return json.Marshal(w.IDs()[0])
	}
	return json.Marshal(w.ByID)
}

// UnmarshalJSON reads a stored setting.
func (w *Weights) UnmarshalJSON(text []byte) error {
	*w = Weights{}
	var id string
	switch text[0] {
	case '"':
		err := json.Unmarshal(text, &id)
		w.ByID = map[string]Rate{id: 1}
		return err
	case '{':
		return json.Unmarshal(text, &w.ByID)
	}
	return json.Unmarshal(text, &w.Number)
}
