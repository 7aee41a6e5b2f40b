package dropoff

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// Constant is the kind of intercept, added before scaling.
type Constant string

// The constants.
const (
	NoConstant     Constant = "none"
	DollarConstant Constant = "dollar" // the regressor 1
	ReturnConstant Constant = "return" // the regressor Pcum
	// RiskConstant is the regressor Pcum·σ, which in model 4 is an ordinary intercept. It allows for a premium for
	// the risk of trading around the ex-date, which would lower the drop-off (Handley 2008, §2.4).
	RiskConstant Constant = "risk"
)

// Constants returns every kind of constant.
func Constants() []Constant {
	return []Constant{NoConstant, DollarConstant, ReturnConstant, RiskConstant}
}

// ExPrice says which of the ex-day's prices ends the drop.
type ExPrice string

// The ex prices.
const (
	Close ExPrice = "close"
	Open  ExPrice = "open"
)

// Spec is one way to run the regression.
type Spec struct {
	// Model divides every term by a scale: 1 by D, 2 by Pcum, 3 by D·σ, 4 by Pcum·σ.
	// FGLS is unscaled with a dollar constant whatever is asked, and reports model 0.
	Model        int               `json:"model"`
	Estimator    regress.Estimator `json:"estimator"`
	Constant     Constant          `json:"constant"`
	MarketAdjust bool              `json:"market_adjust"`
	ExPrice      ExPrice           `json:"ex_price"`
	ScaleC       float64           `json:"scale_c,omitempty"` // as in regress.Method
	StepC        float64           `json:"step_c,omitempty"`
	// Benchmark is what MarketAdjust adjusts by. Empty means the index.
	Benchmark Benchmark `json:"benchmark,omitempty"`
	// Horizon is the trading days from the ex-date to the close that ends the drop. The events must have
	// been extended to it by [Panel.Extend].
	Horizon int `json:"horizon,omitempty"`
	// DaysBefore is the trading days from the close that starts the drop to the cum day. The events must have
	// been started there by [Panel.StartEarlier].
	DaysBefore int      `json:"days_before,omitempty"`
	Controls   Controls `json:"controlled_for,omitzero"`
}

// DefaultSpec is model 4 by MM, with no constant, on market-adjusted closing prices.
func DefaultSpec() Spec {
	return Spec{Model: 4, Estimator: regress.MM, Constant: NoConstant, MarketAdjust: true, ExPrice: Close}
}

func (s Spec) resolved() Spec {
	s.Constant = cmp.Or(s.Constant, NoConstant)
	s.ExPrice = cmp.Or(s.ExPrice, Close)
	if s.Estimator == regress.FGLS {
		s.Model = 0
		s.Constant = DollarConstant
	}
	if s.Benchmark == Index || !s.MarketAdjust {
		s.Benchmark = ""
	}
	if s.Estimator != regress.MM {
		s.ScaleC = 0
		s.StepC = 0
	}
	return s
}

const longestHorizon = 250

// Validate reports a choice that does not exist.
func (s Spec) Validate() error {
	s = s.resolved()
	switch {
	case s.Estimator.Covariances() == nil:
		return fmt.Errorf("estimator is %q; it must be ols, fgls, huber, mm or lad", s.Estimator)
	case s.Estimator != regress.FGLS && (s.Model < 1 || s.Model > 4):
		return fmt.Errorf("model is %d; it must be 1 to 4", s.Model)
	case !slices.Contains(Constants(), s.Constant):
		return fmt.Errorf("constant is %q; it must be none, dollar, return or risk", s.Constant)
	case s.ExPrice != Close && s.ExPrice != Open:
		return fmt.Errorf("ex price is %q; it must be close or open", s.ExPrice)
	case !slices.Contains([]Benchmark{"", Accumulation, Peers}, s.Benchmark):
		return fmt.Errorf("benchmark is %q; it must be index, accumulation or peers", s.Benchmark)
	case s.Horizon < 0 || s.Horizon > longestHorizon:
		return fmt.Errorf("horizon is %d; it must be 0 to %d trading days", s.Horizon, longestHorizon)
	case s.DaysBefore < 0 || s.DaysBefore > longestHorizon:
		return fmt.Errorf("days_before is %d; it must be 0 to %d trading days", s.DaysBefore, longestHorizon)
	case s.Horizon > 0 && s.ExPrice == Open:
		return errors.New("a horizon ends at a close, so it cannot go with the opening ex price")
	case !(s.ScaleC >= 0 && s.StepC >= 0):
		return errors.New("the MM tuning constants must be above zero")
	}
	return nil
}

// String describes the specification in a few words.
func (s Spec) String() string {
	s = s.resolved()
	text := fmt.Sprintf("model %d, %s", s.Model, s.Estimator)
	if s.Estimator == regress.FGLS {
		text = "unscaled, fgls"
	}
	if tuning := s.Method().Tuning(); tuning != "" {
		text += " (" + tuning + ")"
	}
	if s.Constant == NoConstant {
		text += ", no constant"
	} else {
		text += fmt.Sprintf(", %s constant", s.Constant)
	}
	if !s.MarketAdjust {
		text += ", not market-adjusted"
	}
	if s.ExPrice == Open {
		text += ", opening ex price"
	}
	switch s.Benchmark {
	case Peers:
		text += ", against peers"
	case Accumulation:
		text += ", against the accumulation index"
	}
	if s.Horizon > 0 {
		text += fmt.Sprintf(", to the close of day %d", s.Horizon)
	}
	if s.DaysBefore == 1 {
		text += ", from 1 day before"
	}
	if s.DaysBefore > 1 {
		text += fmt.Sprintf(", from %d days before", s.DaysBefore)
	}
	var traits []string
	for _, control := range s.Controls.Names() {
		if control == FirmControl {
			text += ", within firms"
		} else {
			traits = append(traits, string(control))
		}
	}
	if traits != nil {
		text += ", allowing for " + strings.Replace(strings.Join(traits, " and "), " and ", ", ", max(0, len(traits)-2))
	}
	return text
}

// Method returns the estimator with its settings.
func (s Spec) Method() regress.Method {
	return regress.Method{Estimator: s.Estimator, ScaleC: s.ScaleC, StepC: s.StepC}
}

// drop is ΔP = Pcum − Pex/(1 + r), or the same from an earlier start.
func (s *Spec) drop(e *Event) float64 {
	ex := e.ExPrice
	if s.ExPrice == Open {
		ex = e.ExOpen
	}
	return s.startPrice(e) - ex/(1+s.benchmarkReturn(e))
}

// scale is what the model divides every term by.
func (s *Spec) scale(e *Event) float64 {
	switch s.Model {
	case 1:
		return e.Dividend
	case 2:
		return e.CumPrice
	case 3:
		return e.Dividend * e.Volatility
	case 4:
		return e.CumPrice * e.Volatility
	}
	return 1
}

// need is an input that only some specifications use.
type need struct {
	what   string
	column string // of an event table that holds it, if it can come from one
	lack   warning.Code
	has    func(*Event) bool
}

func (n need) input() warning.Figure {
	if n.column == "" {
		return warning.Text("input", n.what)
	}
	return warning.Term("input", n.what+" or an event table's "+n.column, n.what+" or an event table")
}

func (s Spec) needs() (needs []need) {
	add := func(what string, has func(*Event) bool) {
		needs = append(needs, need{what: what, lack: warning.EventsLeftOut, has: has})
	}
	if s.ExPrice == Open {
		add("an opening price", func(e *Event) bool { return e.ExOpen > 0 })
	}
	if s.Horizon > 0 {
		needs = append(needs, need{
			what: "a close on the last day, with no other ex-date or capital change by then",
			lack: warning.HorizonLeftOut,
			has:  func(e *Event) bool { return e.ExPrice > 0 },
		})
	}
	if s.DaysBefore > 0 {
		needs = append(needs, need{
			what: "a close on the first day, with no other ex-date or capital change since",
			lack: warning.HorizonLeftOut,
			has:  func(e *Event) bool { return e.Earlier.Close > 0 },
		})
	}
	if s.Controls.Size {
		add("a market cap, which the control for size needs", func(e *Event) bool { return e.CapShare > 0 })
	}
	if s.Controls.Volatility {
		add("a volatility, which the control for it needs", func(e *Event) bool { return e.Volatility > 0 })
	}
	if s.Estimator == regress.FGLS {
		add("a market cap, which FGLS needs", func(e *Event) bool { return e.CapShare > 0 })
	}
	if s.Model >= 3 {
		add("a volatility, which models 3 and 4 need", func(e *Event) bool { return e.Volatility > 0 })
	}
	if s.Constant == RiskConstant {
		add("a volatility, which the risk constant needs", func(e *Event) bool { return e.Volatility > 0 })
	}
	if s.MarketAdjust {
		n := need{lack: warning.EventsLeftOut, has: func(e *Event) bool { return s.benchmarkReturn(e) > -1 }}
		n.what, n.column = s.benchmarkInput()
		needs = append(needs, n)
	}
	if s.MarketAdjust && s.DaysBefore > 0 {
		add("the benchmark's return on each day since the first", func(e *Event) bool { return s.startPrice(e) > 0 })
	}
	return needs
}

// simplestWithSameNeeds clears the choices on which needs does not depend.
func (s Spec) simplestWithSameNeeds() Spec {
	if s.Estimator != regress.FGLS {
		s.Estimator = regress.OLS
	}
	if s.Constant != RiskConstant {
		s.Constant = NoConstant
	}
	return s.resolved()
}

func (n need) lackedBy(events []Event) (count int) {
	for i := range events {
		if !n.has(&events[i]) {
			count++
		}
	}
	return count
}

// Lacks names the first input of the specification that an event lacks, or is "". The event must be priced for it.
func (s Spec) Lacks(e Event) string {
	if e.Horizon != s.Horizon || s.DaysBefore > 0 && e.daysBefore() != s.DaysBefore {
		return "prices for the specification's days"
	}
	for _, n := range s.resolved().needs() {
		if !n.has(&e) {
			return n.what
		}
	}
	return ""
}

// Usable returns the events that have every input of the specification, in the order in which it fits them.
// It may return its argument.
func (s Spec) Usable(events []Event) ([]Event, error) {
	usable, _, err := s.resolved().usable(sorted(events))
	return usable, err
}

// usable leaves out the events that lack an input which only this specification needs.
func (s Spec) usable(events []Event) (kept []Event, warnings []warning.Warning, err error) {
	for i := range events {
		if events[i].Horizon != s.Horizon {
			return nil, nil, fmt.Errorf(
				"the horizon is %d days, but the events are priced at %d",
				s.Horizon,
				events[i].Horizon,
			)
		}
		if s.DaysBefore > 0 && events[i].daysBefore() != s.DaysBefore {
			return nil, nil, fmt.Errorf("the drop starts %d days before, but the events are not priced then", s.DaysBefore)
		}
	}
	for _, n := range s.needs() {
		lacking := n.lackedBy(events)
		if lacking == 0 {
			continue
		}
		if lacking == len(events) {
			return nil, nil, warning.New(warning.NoEventHasInput, n.input())
		}
		warnings = append(warnings, warning.New(n.lack, warning.Count("events", lacking), n.input()))
		events = filter(events, n.has)
	}
	return events, warnings, nil
}
