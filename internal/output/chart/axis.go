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

// Fit returns an axis with round ticks that holds the values. Its labels are value × scale, then unit.
func Fit(label string, scale float64, unit string, values ...float64) Axis {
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
