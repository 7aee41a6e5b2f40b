// Package notation holds the kinds of value that study files, model files and flags share.
package notation

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// Rate is a fraction that may be written as 0.3 or as "30%".
type Rate float64

// UnmarshalText reads either form.
func (r *Rate) UnmarshalText(text []byte) error {
	s := strings.ReplaceAll(strings.TrimSpace(string(text)), "_", "")
	if number, percent := strings.CutSuffix(s, "%"); percent {
		s = strings.TrimSpace(number) + "e-2" // exact, where dividing by 100 would not be
	}
	v, err := strconv.ParseFloat(s, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return fmt.Errorf(`%q is not a number such as 0.3 or "30%%"`, text)
	}
	*r = Rate(v)
	return nil
}

// UnmarshalJSON reads a stored setting, which is a plain number.
func (r *Rate) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, (*float64)(r)) }

// Yearly is a value for each year, or one for them all. One may be written without brackets.
type Yearly[T float64 | Rate] []T

// UnmarshalTOML reads either form.
func (y *Yearly[T]) UnmarshalTOML(value []byte) error {
	text := strings.TrimSpace(string(value))
	if !strings.HasPrefix(text, "[") {
		text = "[" + text + "]"
	}
	var document struct{ List []T }
	err := toml.Unmarshal([]byte("list = "+text), &document)
	*y = append(Yearly[T]{}, document.List...)
	return err
}

// Over returns one value for each of the years, or nil where none was given.
func (y Yearly[T]) Over(key string, years int) ([]float64, error) {
	switch {
	case years < 1 || years > 200:
		return nil, fmt.Errorf("years is %d; it must be 1 to 200", years)
	case y == nil:
		return nil, nil
	case len(y) != 1 && len(y) != years:
		return nil, fmt.Errorf(
			"%s has %d values; give one for each of the %d years, or one for all",
			key,
			len(y),
			years,
		)
	}
	values := make([]float64, years)
	for t := range values {
		values[t] = float64(y[t%len(y)])
	}
	return values, nil
}
