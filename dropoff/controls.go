package dropoff

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/warning"
)

// Control is a way in which a may differ between events. Each adds one term to the regression.
type Control string

// The controls, in the order of their terms.
const (
	// FirmControl adds D·c, where c = ΣD·FC/ΣD² over the firm's events, after scaling. θ then comes only from
	// firms whose franking changed, and the term's coefficient is the θ between firms less that one.
	FirmControl Control = "firm"
	// The traits each add D·z, with z standardised over the sample, so a is that of the average event.
	YieldControl      Control = "yield"      // z is ln(D/Pcum)
	SizeControl       Control = "size"       // z is ln cap share
	VolatilityControl Control = "volatility" // z is ln σ
)

// Controls says which controls a specification has.
type Controls struct {
	Firm       bool `json:"firm,omitempty"`
	Yield      bool `json:"yield,omitempty"`
	Size       bool `json:"size,omitempty"`
	Volatility bool `json:"volatility,omitempty"`
}

// ControlsOf returns the controls that are named. It passes over a name that is none.
func ControlsOf(names ...Control) Controls {
	return Controls{
		Firm:       slices.Contains(names, FirmControl),
		Yield:      slices.Contains(names, YieldControl),
		Size:       slices.Contains(names, SizeControl),
		Volatility: slices.Contains(names, VolatilityControl),
	}
}

// Names returns the controls in the order of their terms.
func (c Controls) Names() []Control {
	var names []Control
	if c.Firm {
		names = append(names, FirmControl)
	}
	if c.Yield {
		names = append(names, YieldControl)
	}
	if c.Size {
		names = append(names, SizeControl)
	}
	if c.Volatility {
		names = append(names, VolatilityControl)
	}
	return names
}

// ControlEffect is the coefficient of a control's term.
type ControlEffect struct {
	Name Control `json:"name"`
	Estimate
}

// factor returns what multiplies each event's D in the control's term. cash and credit are scaled.
func (c Control) factor(events []Event, cash, credit []float64) []float64 {
	if c == FirmControl {
		return firmFranking(events, cash, credit)
	}
	z := make([]float64, len(events))
	for i := range events {
		z[i] = math.Log(c.trait(&events[i]))
	}
	mean, deviation := stat.MeanStdDev(z, nil)
	for i := range z {
		z[i] = (z[i] - mean) / deviation
	}
	return z
}

func (c Control) trait(e *Event) float64 {
	switch c {
	case SizeControl:
		return e.CapShare
	case VolatilityControl:
		return e.Volatility
	}
	return e.Yield()
}

// firmFranking returns, for each event, its firm's c = ΣD·FC/ΣD².
func firmFranking(events []Event, cash, credit []float64) []float64 {
	products := map[string]float64{}
	squares := map[string]float64{}
	for i := range events {
		products[events[i].Code] += cash[i] * credit[i]
		squares[events[i].Code] += cash[i] * cash[i]
	}
	c := make([]float64, len(events))
	for i := range events {
		c[i] = products[events[i].Code] / squares[events[i].Code]
	}
	return c
}

// firmsThatChanged counts the firms whose FC/D varies by more than rounding.
func firmsThatChanged(events []Event) (count int) {
	type span struct{ lowest, highest float64 }
	spans := map[string]span{}
	for i := range events {
		e := &events[i]
		franking := e.Credit / e.cash()
		own, isSeen := spans[e.Code]
		if !isSeen {
			own = span{lowest: franking, highest: franking}
		}
		spans[e.Code] = span{lowest: min(own.lowest, franking), highest: max(own.highest, franking)}
	}
	for _, own := range spans {
		if own.highest-own.lowest > sameFranking {
			count++
		}
	}
	return count
}

// check reports a control that the events cannot bear.
func (c Controls) check(of *sample) error {
	for _, control := range c.Names() {
		switch {
		case control == FirmControl && firmsThatChanged(of.events) == 0:
			return warning.New(warning.NoFirmChanged)
		case control == FirmControl && of.firms == 1:
			return errors.New("the sample has one firm, so its θ is within that firm already; leave out the control")
		case control != FirmControl && !control.varies(of.events):
			return fmt.Errorf("every event has the same %s, so a cannot differ with it", control)
		}
	}
	return nil
}

func (c Control) varies(events []Event) bool {
	const rounding = 1e-9
	first := c.trait(&events[0])
	return slices.ContainsFunc(events, func(e Event) bool { return math.Abs(c.trait(&e)/first-1) > rounding })
}

// controlEffects returns the controls' coefficients, the first of which is in that column.
func (f *fitted) controlEffects(column int) (effects []ControlEffect) {
	for i, control := range f.Controls.Names() {
		effects = append(effects, ControlEffect{Name: control, Estimate: *f.coefficient(column + i)})
	}
	return effects
}
