package gamma

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Range runs from the lowest γ of some lines to the highest. It is not a confidence interval.
type Range struct {
	Low      float64 `json:"low"`
	High     float64 `json:"high"`
	LowLine  string  `json:"low_line"`
	HighLine string  `json:"high_line"`
	// OuterLow and OuterHigh widen the range to hold every line's interval; nil if one is unbounded.
	OuterLow  *float64 `json:"outer_low"`
	OuterHigh *float64 `json:"outer_high"`
}

// Weighted is the weighted mean of the lines. Its ends are the weighted means of theirs, as if their
// errors moved together, since lines often share their data.
type Weighted struct {
	Gamma float64  `json:"gamma"`
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
}

// Result is the evidence side by side. A range is nil where it has no line.
type Result struct {
	Lines       []Estimate `json:"lines"`
	MarketValue *Range     `json:"market_value"`
	Utilisation *Range     `json:"utilisation"`
	Overall     *Range     `json:"overall"`
	Weighted    *Weighted  `json:"weighted"` // nil unless a line has a weight
	// Main leaves out the cross-checks, which the three ranges above include. See [Result.SetCrossChecks].
	Main Ranges `json:"main"`

	// [Combine] leaves the rest for its caller to add.

	Decision  *Decision  `json:"decision"`
	Positions []Decision `json:"positions"` // of other parties
	Together  *Together  `json:"together"`
	Choices   *Choices   `json:"choices"`
	Evidence  *Evidence  `json:"evidence"`
}

// Combine evaluates the lines. A market value is checked against the redemption rates among the
// lines and in bounds: that on its own line's measure if there is one, else the highest.
func Combine(lines []Line, bounds ...Quantity) (Result, error) {
	r := Result{Lines: []Estimate{}}
	bounds = slices.Clone(bounds)
	for i, l := range lines {
		if err := l.validate(); err != nil {
			return Result{}, fmt.Errorf("line %q: %w", l.Name, err)
		}
		if slices.ContainsFunc(lines[:i], func(other Line) bool { return other.Name == l.Name }) {
			return Result{}, fmt.Errorf("two lines are named %q", l.Name)
		}
		bounds = append(bounds, l.Theta)
	}
	for _, l := range lines {
		e := l.estimate()
		e.check(ceiling(bounds, l.Distribution.Measure))
		r.Lines = append(r.Lines, e)
	}
	r.MarketValue = span(r.Lines, MarketValue)
	r.Utilisation = span(r.Lines, Utilisation)
	r.Overall = span(r.Lines, "")
	r.Weighted = weigh(r.Lines)
	r.SetCrossChecks(nil)
	return r, nil
}

func (l Line) validate() error {
	for _, q := range []Quantity{l.Distribution, l.Theta} {
		ends := q.ends()
		if sum := q.Value + ends[0] + ends[1]; math.IsNaN(sum) || math.IsInf(sum, 0) || q.SE != nil && !(*q.SE >= 0) {
			return fmt.Errorf("%s must be a finite number, with an error of zero or more", q.ID)
		}
		if (q.Low == nil) != (q.High == nil) || ends[0] > q.Value+1e-12 || ends[1] < q.Value-1e-12 {
			return fmt.Errorf("the interval of %s needs a low and a high, on either side of its value", q.ID)
		}
	}
	if l.Theta.View != MarketValue && l.Theta.View != Utilisation {
		return fmt.Errorf("the view of %s is %q; it must be market-value or utilisation", l.Theta.ID, l.Theta.View)
	}
	if !(l.Retained >= 0 && l.Retained <= 1) {
		return fmt.Errorf("retained_theta is %g; it must be 0 to 1", l.Retained)
	}
	if !(l.Weight >= 0) || math.IsInf(l.Weight, 0) {
		return fmt.Errorf("weight is %g; it must be zero or more", l.Weight)
	}
	return nil
}

func ceiling(quantities []Quantity, measure string) (highest *Quantity) {
	for _, q := range quantities {
		if !q.Redemption {
			continue
		}
		if measure != "" && q.Measure == measure {
			return &q
		}
		if highest == nil || q.Value > highest.Value {
			highest = &q
		}
	}
	return highest
}

// ends returns the line's interval, or its γ twice where it has none.
func (e Estimate) ends() (low, high float64) {
	return *cmp.Or(e.Low, &e.Gamma), *cmp.Or(e.High, &e.Gamma)
}

func span(lines []Estimate, view View) *Range {
	lines = slices.DeleteFunc(slices.Clone(lines), func(e Estimate) bool { return view != "" && e.Theta.View != view })
	if len(lines) == 0 {
		return nil
	}
	byGamma := func(a, b Estimate) int { return cmp.Compare(a.Gamma, b.Gamma) }
	lowest := slices.MinFunc(lines, byGamma)
	highest := slices.MaxFunc(lines, byGamma)
	r := &Range{Low: lowest.Gamma, High: highest.Gamma, LowLine: lowest.Name, HighLine: highest.Name}
	if slices.ContainsFunc(lines, Estimate.unbounded) {
		return r
	}
	r.OuterLow = new(math.Inf(1))
	r.OuterHigh = new(math.Inf(-1))
	for _, e := range lines {
		low, high := e.ends()
		*r.OuterLow = min(*r.OuterLow, low)
		*r.OuterHigh = max(*r.OuterHigh, high)
	}
	return r
}

func weigh(lines []Estimate) *Weighted {
	var total, gamma, low, high float64
	bounded := true
	for _, e := range lines {
		l, h := e.ends()
		total += e.Weight
		gamma += e.Weight * e.Gamma
		low += e.Weight * l
		high += e.Weight * h
		bounded = bounded && (e.Weight == 0 || !e.unbounded())
	}
	if total == 0 {
		return nil
	}
	w := &Weighted{Gamma: gamma / total}
	if bounded && low < high {
		w.Low = new(low / total)
		w.High = new(high / total)
	}
	return w
}
