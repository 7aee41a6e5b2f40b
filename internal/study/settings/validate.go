package settings

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/support/notation"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/market"
)

const (
	maxCells      = 100_000
	maxReplicates = 1_000_000
)

func between(key string, v, lowest, highest int) error {
	if v < lowest || v > highest {
		limit := strings.Replace(fmt.Sprint(highest), "1000000", "1,000,000", 1)
		return fmt.Errorf("%s is %d; it must be %d to %s", key, v, lowest, limit)
	}
	return nil
}

func fractions(key string, rates ...notation.Rate) error {
	for _, r := range rates {
		if !(r >= 0 && r <= 1) {
			return fmt.Errorf(`%s is %g; it must be 0 to 1, such as 0.1 or "10%%"`, key, r)
		}
	}
	return nil
}

// Among refuses a value that is not one of those allowed, and suggests the nearest.
func Among[T ~string](key string, allowed []T, values ...T) error {
	names := make([]string, len(allowed))
	for i, name := range allowed {
		names[i] = string(name)
	}
	for _, v := range values {
		if !slices.Contains(allowed, v) {
			nearest := suggest.Nearest(string(v), names, 1)[0]
			choices := strings.Join(names, ", ")
			return fmt.Errorf("%s has %q; did you mean %q? The choices are %s", key, v, nearest, choices)
		}
	}
	return nil
}

func window[T market.Date | market.IncomeYear](table string, from, to T, lastYears int) error {
	switch {
	case to != 0 && from > to:
		return fmt.Errorf("%s: from (%v) is after to (%v)", table, from, to)
	case from != 0 && lastYears != 0:
		return fmt.Errorf("%s: give from or last_years, not both", table)
	}
	return between(table+".last_years", lastYears, 0, 100)
}

func replicates(key string, n int) error {
	if n == 1 {
		return errors.New("bootstrap is 1, and one replicate has no spread; give more, or 0 for no bootstrap")
	}
	return between(key, n, 0, maxReplicates)
}
