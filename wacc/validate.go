package wacc

import (
	"cmp"
	"fmt"
	"math"
)

// largestAmount and smallestRate keep every sum and quotient finite.
const (
	largestAmount = 1e18
	smallestRate  = 1e-6
	longestLife   = 200 // years
)

func within(field string, v, low, high float64) error {
	if v >= low && v <= high {
		return nil
	}
	hint := ""
	if high <= 1 && v > 1 && v <= 100 {
		hint = fmt.Sprintf(` (for %g per cent, write %.6g or "%g%%")`, v, v/100, v)
	}
	return fmt.Errorf("%s is %g; it must be %g to %g%s", field, v, low, high, hint)
}

func share(field string, v float64) error  { return within(field, v, 0, 1) }
func amount(field string, v float64) error { return within(field, v, 0, largestAmount) }
func taxRate(v float64) error              { return within("tax_rate", v, 0, 0.99) }

func positive(field string, v float64) error {
	if !(v >= 1/largestAmount) {
		return fmt.Errorf("%s is %g; it must be above zero", field, v)
	}
	return amount(field, v)
}

// yearly checks a list that has one amount for each year.
func yearly(field string, values []float64, years int) error {
	return yearlyWithin(field, values, years, 0, largestAmount)
}

func yearlyWithin(field string, values []float64, years int, low, high float64) error {
	if len(values) != years {
		return fmt.Errorf("%s has %d values; it needs one for each of the %d years", field, len(values), years)
	}
	for i, v := range values {
		if err := within(fmt.Sprintf("%s in year %d", field, i+1), v, low, high); err != nil {
			return err
		}
	}
	return nil
}

func (r Rates) validate() error {
	return cmp.Or(
		taxRate(r.TaxRate),
		share("gamma", r.Gamma),
		share("cost of equity", r.CostOfEquity),
		share("cost_of_debt", r.CostOfDebt),
	)
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func optionalYearly(field string, values []float64, years int, low, high float64) error {
	if values == nil {
		return nil
	}
	return yearlyWithin(field, values, years, low, high)
}
