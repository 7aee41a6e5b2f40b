package chart

import (
	"math"
	"slices"
)

// Forest is a forest plot: names in a column at the left, one axis, and figures in columns at the right.
type Forest struct {
	Title      string
	Axis       string   // the label under the axis
	Columns    []string // the headings of the figures
	Groups     []ForestGroup
	References []Reference
	Bands      []ForestBand
	Include    []float64 // values that the axis must reach, such as 0
}

// ForestGroup is some rows under a heading, which may be "".
type ForestGroup struct {
	Name string
	Rows []ForestRow
}

// ForestRow is an estimate with its interval. Value, Low and High are NaN where there is none. An interval
// with only one finite end is a bound ("at least 0.5"), and is drawn as an arrow.
type ForestRow struct {
	Label            string
	Value, Low, High float64
	Series           Series
	Hollow           bool
	Strong           bool     // its name and figures are bold
	Starred          bool     // a star stands before its name
	Figures          []string // one for each of [Forest.Columns]
}

// Reference is an upright line through every row, labelled above the plot.
type Reference struct {
	Label string
	At    float64
}

// ForestBand is a range that is shaded behind every row, and labelled above the plot.
type ForestBand struct {
	Label     string
	Low, High float64
	Series    Series
}

// Chart lays the plot out for a page, with a second layout for a phone in [Chart.Narrow].
func (f Forest) Chart() *Chart {
	c := f.layOut(pageLayout)
	c.Narrow = f.layOut(phoneLayout)
	return c
}

func (f Forest) rows() (rows []ForestRow) {
	for _, g := range f.Groups {
		rows = append(rows, g.Rows...)
	}
	return rows
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func onlyFinite(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !finite(v) })
}

// axis holds the references, the bands and every value that is not an outlier.
func (f Forest) axis() Axis {
	var values []float64
	for _, r := range f.rows() {
		values = append(values, r.Value, r.Low, r.High)
	}
	required := slices.Clone(f.Include)
	for _, r := range f.References {
		required = append(required, r.At)
	}
	for _, b := range f.Bands {
		required = append(required, b.Low, b.High)
	}
	required = onlyFinite(required)
	values = append(withoutOutliers(slices.Concat(onlyFinite(values), required)), required...)

	// A bound's arrow needs room to point into.
	span := Fit("", values...)
	room := (span.Max - span.Min) / 10
	for _, r := range f.rows() {
		if finite(r.Low) && !finite(r.High) && r.Low <= span.Max {
			values = append(values, max(r.Low+room, span.Min))
		}
		if finite(r.High) && !finite(r.Low) && r.High >= span.Min {
			values = append(values, min(r.High-room, span.Max))
		}
	}
	return Fit(f.Axis, values...)
}

// withoutOutliers drops the values that would squeeze the rest together: those beyond Tukey's outer fences,
// three spreads from the quartiles. The spread is at least the size of the quartiles, so that a tight cluster
// does not make outliers of ordinary values.
func withoutOutliers(values []float64) []float64 {
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)
	lower := values[len(values)/4]
	upper := values[len(values)-1-len(values)/4]
	spread := max(upper-lower, math.Abs(lower), math.Abs(upper))
	if spread == 0 {
		return values
	}
	return slices.DeleteFunc(values, func(v float64) bool { return v < lower-3*spread || v > upper+3*spread })
}
