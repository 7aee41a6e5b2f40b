package chart

import (
	"fmt"
	"math"
	"slices"
)

// Tick is a labelled position on an axis.
type Tick struct {
	At    float64
	Label string
}

// Axis is a label, a span and its ticks.
type Axis struct {
	Label    string
	Min, Max float64
	Ticks    []Tick
}

// Fit returns an axis with round ticks that holds those of the values that are not NaN.
func Fit(label string, values ...float64) Axis { return FitScaled(label, 1, "", values...) }

// FitScaled is [Fit], with labels that are value × scale, then unit.
func FitScaled(label string, scale float64, unit string, values ...float64) Axis {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(values) == 0 {
		values = []float64{0, 1 / scale}
	}
	low := slices.Min(values) * scale
	high := slices.Max(values) * scale
	if high-low < 1e-9*max(1, math.Abs(high)) {
		low = low - 0.5
		high += 0.5
	}
	power := math.Floor(math.Log10((high - low) / 6))
	step := math.Pow(10, power)
	for _, multiple := range []float64{1, 2, 5, 10} {
		if (high-low)/(step*multiple) <= 6 {
			step *= multiple
			if multiple == 10 {
				power++
			}
			break
		}
	}
	first := math.Floor(low/step + 1e-9)
	last := math.Ceil(high/step - 1e-9)
	a := Axis{Label: label, Min: first * step / scale, Max: last * step / scale}
	for i := first; i <= last; i++ {
		a.Ticks = append(a.Ticks, Tick{
			At:    i * step / scale,
			Label: fmt.Sprintf("%.*f%s", int(max(0, -power)), i*step, unit),
		})
	}
	return a
}

// Years returns an axis with whole years for ticks.
func Years(label string, years []float64) Axis {
	first := math.Floor(slices.Min(years))
	last := math.Ceil(slices.Max(years))
	a := Axis{Label: label, Min: first - 0.5, Max: last + 0.5}
	step := 1.0
	for _, step = range []float64{1, 2, 5, 10, 20} {
		if (last-first)/step < 9 {
			break
		}
	}
	for year := math.Ceil(first/step) * step; year <= last; year += step {
		a.Ticks = append(a.Ticks, Tick{At: year, Label: fmt.Sprint(year)})
	}
	return a
}
