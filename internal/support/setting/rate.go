// Package setting holds the kinds of value that study files, model files and flags share.
package setting

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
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
