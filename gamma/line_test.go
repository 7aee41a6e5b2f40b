package gamma_test

import (
	"math"
	"strings"
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

// line is γ = 0.7 × 0.4, with nothing to warn of until it is changed.
func line(change func(*gamma.Line)) gamma.Line {
	l := gamma.Line{
		Name:         "drop-off",
		Distribution: gamma.Quantity{ID: "balance", Value: 0.7},
		Theta:        gamma.Quantity{ID: "theta", Value: 0.4, View: gamma.MarketValue},
	}
	change(&l)
	return l
}

func estimate(change func(*gamma.Line)) gamma.Estimate {
	return Must(gamma.Combine([]gamma.Line{line(change)})).Lines[0]
}

func spread(q *gamma.Quantity, se, low, high float64) {
	q.SE = &se
	q.Low = &low
	q.High = &high
}

func TestOneIntervalCarriesOverExactly(t *testing.T) {
	for name, c := range map[string]struct {
		change        func(*gamma.Line)
		se, low, high float64
	}{
		"θ's": {change: func(l *gamma.Line) { spread(&l.Theta, 0.1, 0.2, 0.6) }, se: 0.07, low: 0.14, high: 0.42},
		"F's": {change: func(l *gamma.Line) { spread(&l.Distribution, 0.05, 0.6, 0.8) }, se: 0.02, low: 0.24, high: 0.32},
		"F's, turned over by a negative θ": {
			change: func(l *gamma.Line) {
				spread(&l.Distribution, 0.05, 0.6, 0.8)
				l.Theta.Value = -0.5
			},
			se: 0.025, low: -0.4, high: -0.3,
		},
	} {
		e := estimate(c.change)
		Near(t, name+" error", *e.SE, c.se, 1e-12)
		Near(t, name+" low", *e.Low, c.low, 1e-12)
		Near(t, name+" high", *e.High, c.high, 1e-12)
	}
	if e := estimate(func(*gamma.Line) {}); e.SE != nil || e.Low != nil || e.High != nil {
		t.Errorf("a line with no error has one: %+v", e)
	}
}

func TestEachWarningStartsAtItsEdge(t *testing.T) {
	periods := func(f, theta gamma.Quantity) func(*gamma.Line) {
		return func(l *gamma.Line) {
			l.Distribution.From, l.Distribution.To = f.From, f.To
			l.Theta.From, l.Theta.To = theta.From, theta.To
		}
	}
	early := gamma.Quantity{From: 100, To: 200}
	for name, c := range map[string]struct {
		change func(*gamma.Line)
		want   string
	}{
		"θ of 0":             {change: func(l *gamma.Line) { l.Theta.Value = 0 }},
		"θ of 1":             {change: func(l *gamma.Line) { l.Theta.Value = 1 }},
		"θ above 1":          {change: func(l *gamma.Line) { l.Theta.Value = 1.2 }, want: "θ is 1.200, outside 0 to 1"},
		"F above 1":          {change: func(l *gamma.Line) { l.Distribution.Value = 1.1 }, want: "F is 1.100, outside 0 to 1"},
		"θr equal to θ":      {change: func(l *gamma.Line) { l.Retained = 0.4 }},
		"θr above θ":         {change: func(l *gamma.Line) { l.Retained = 1 }, want: "a retained credit is valued above"},
		"unbounded F":        {change: func(l *gamma.Line) { l.Distribution.Unbounded = true }, want: "finite interval"},
		"F's scope alone":    {change: func(l *gamma.Line) { l.Distribution.Scope = gamma.Listed }},
		"θ's measure alone":  {change: func(l *gamma.Line) { l.Theta.Measure = "balance" }},
		"F's period alone":   {change: periods(early, gamma.Quantity{})},
		"θ's period alone":   {change: periods(gamma.Quantity{}, early)},
		"F starts as θ ends": {change: periods(gamma.Quantity{From: 200, To: 300}, early)},
		"F starts after θ":   {change: periods(gamma.Quantity{From: 201, To: 300}, early), want: "do not overlap"},
	} {
		got := estimate(c.change).Warnings
		if len(got) != min(1, len(c.want)) || !strings.Contains(strings.Join(got, ""), c.want) {
			t.Errorf("%s: warnings %q, want %q", name, got, c.want)
		}
	}
	negative := estimate(func(l *gamma.Line) { l.Theta.Value = -0.1 }).Warnings
	if strings.Contains(strings.Join(negative, ""), "retained") {
		t.Errorf("a line that values no retained credit has %q", negative)
	}
}

func TestBadLinesAreRefusedByName(t *testing.T) {
	for want, changes := range map[string][]func(*gamma.Line){
		"theta must be a finite number": {
			func(l *gamma.Line) { l.Theta.Value = math.NaN() },
			func(l *gamma.Line) { spread(&l.Theta, 0.1, 0, math.Inf(1)) },
			func(l *gamma.Line) { l.Theta.SE = new(-0.1) },
		},
		"the interval of balance needs a low and a high": {
			func(l *gamma.Line) { l.Distribution.Low = new(0.6) },
			func(l *gamma.Line) { l.Distribution.High = new(0.8) },
			func(l *gamma.Line) { spread(&l.Distribution, 0.1, 0.71, 0.8) },
			func(l *gamma.Line) { spread(&l.Distribution, 0.1, 0.6, 0.69) },
		},
		"it must be market-value or utilisation": {func(l *gamma.Line) { l.Theta.View = "" }},
		"retained_theta is": {
			func(l *gamma.Line) { l.Retained = -0.1 },
			func(l *gamma.Line) { l.Retained = 1.1 },
		},
		"weight is": {
			func(l *gamma.Line) { l.Weight = -1 },
			func(l *gamma.Line) { l.Weight = math.Inf(1) },
		},
	} {
		for _, change := range changes {
			_, err := gamma.Combine([]gamma.Line{line(change)})
			Refused(t, err, `line "drop-off"`, want)
		}
	}
	same := line(func(*gamma.Line) {})
	_, err := gamma.Combine([]gamma.Line{same, same})
	Refused(t, err, `two lines are named "drop-off"`)

	exact := estimate(func(l *gamma.Line) { spread(&l.Theta, 0, 0.4+1e-13, 0.4-1e-13) })
	Near(t, "the low of an interval that is only rounding error", *exact.Low, 0.28, 1e-11)
}
