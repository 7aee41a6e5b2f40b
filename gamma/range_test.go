package gamma_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

func lineOf(name string, view gamma.View, theta, weight float64) gamma.Line {
	return gamma.Line{
		Name:         name,
		Distribution: gamma.Quantity{Value: 0.5},
		Theta:        gamma.Quantity{Value: theta, View: view},
		Weight:       weight,
	}
}

func evidence() []gamma.Line {
	lines := []gamma.Line{
		lineOf("drop-off", gamma.MarketValue, 0.4, 3),
		lineOf("futures", gamma.MarketValue, 0.1, 0),
		lineOf("futures again", gamma.MarketValue, 0.1, 0),
		lineOf("tax", gamma.Utilisation, 0.5, 0),
		lineOf("ownership", gamma.Utilisation, 0.8, 2),
		lineOf("ownership again", gamma.Utilisation, 0.8, 0),
	}
	spread(&lines[0].Theta, 0.1, 0.2, 0.6)
	spread(&lines[1].Theta, 0.1, -0.1, 0.3)
	return lines
}

func TestARangeNamesTheFirstLineAtEachEnd(t *testing.T) {
	r := Must(gamma.Combine(evidence()))
	for want, got := range map[string]*gamma.Range{
		"0.05 (futures) to 0.2 (drop-off), within -0.05 to 0.3":  r.MarketValue,
		"0.25 (tax) to 0.4 (ownership), within 0.25 to 0.4":      r.Utilisation,
		"0.05 (futures) to 0.4 (ownership), within -0.05 to 0.4": r.Overall,
	} {
		const format = "%g (%s) to %g (%s), within %g to %g"
		Contains(t, fmt.Sprintf(format, got.Low, got.LowLine, got.High, got.HighLine, *got.OuterLow, *got.OuterHigh), want)
	}
	Near(t, "the weighted γ", r.Weighted.Gamma, (3*0.2+2*0.4)/5, 1e-12)
	Near(t, "its low", *r.Weighted.Low, (3*0.1+2*0.4)/5, 1e-12)
	Near(t, "its high", *r.Weighted.High, (3*0.3+2*0.4)/5, 1e-12)
	if certain := Must(gamma.Combine(evidence()[3:])).Weighted; certain.Low != nil || certain.High != nil {
		t.Errorf("lines with no interval gave one: %+v", certain)
	}
}

func TestAnUnboundedLineUnboundsOnlyWhatItCountsIn(t *testing.T) {
	lines := evidence()
	lines[1].Theta.Unbounded = true
	r := Must(gamma.Combine(lines))
	if r.Lines[1].Low != nil || r.MarketValue.OuterLow != nil || r.Overall.OuterHigh != nil {
		t.Errorf("it has bounds: %+v", r)
	}
	if r.Utilisation.OuterLow == nil || r.Weighted.Low == nil {
		t.Errorf("another view, or a mean that gives it no weight, has no bounds: %+v", r)
	}
	lines[1].Weight = 1
	if w := Must(gamma.Combine(lines)).Weighted; w.Low != nil || w.High != nil {
		t.Errorf("a mean that gives it weight has bounds: %+v", w)
	}
}

func TestLinesGiveWhatEachGivesAloneAndAreUnchanged(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		lines := evidence()
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		lines[0].Retained = random.Float64()
		before := Must(json.Marshal(lines))
		spare := make([]gamma.Quantity, len(lines))
		for i, together := range Must(gamma.Combine(lines, spare[:0]...)).Lines {
			if alone := Must(gamma.Combine(lines[i : i+1])).Lines[0]; !reflect.DeepEqual(together, alone) {
				t.Errorf("together %+v, alone %+v", together, alone)
			}
		}
		if !slices.Equal(Must(json.Marshal(lines)), before) || spare[0] != (gamma.Quantity{}) {
			t.Error("an input was changed")
		}
	}
}
