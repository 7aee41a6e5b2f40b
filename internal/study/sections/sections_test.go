package sections

import (
	"fmt"
	"math"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// planted is an event table with a = 0.9 and θ = 0.4, and noise of a hundredth of a cent.
func planted() (*sample.Sample, settings.Study) {
	var table []dropoff.Event
	for i := range 60 {
		e := dropoff.Event{CumPrice: 20, Volatility: 0.01, CapShare: 0.01}
		e.Code = fmt.Sprintf("A%02d", i%30)
		e.ExDate = market.NewDate(2010, 1, 4) + market.Date(14*i)
		e.Dividend = 0.3 + float64(i%7)/10
		e.Credit = e.Dividend * float64(i%4) / 7
		e.ExPrice = e.CumPrice - 0.9*e.Dividend - 0.4*e.Credit + 1e-4*math.Sin(float64(i))
		table = append(table, e)
	}
	s := settings.Default()
	s.Fit.Estimator = regress.OLS
	s.Sample.Exclusions = []settings.Exclusion{{Code: "A01", Reason: "a takeover"}}
	s.Complete(table)
	return Must(sample.Build(evidence.Inputs{Events: table}, nil, s)), s
}

func TestTheMainFitIsGivenWithAndWithoutExclusions(t *testing.T) {
	events, s := planted()
	fit := Must(MainFit(t.Context(), events, s))
	Near(t, "a", fit.A.Value, 0.9, 1e-3)
	Near(t, "θ", fit.Theta.Value, 0.4, 1e-3)
	Equal(t, "the events", []int{fit.Events, fit.WithExcluded.Events}, []int{58, 60})
}

func TestWhatAnEventTableCannotGive(t *testing.T) {
	events, s := planted()
	in := evidence.Inputs{Events: events.Kept}
	_, err := Placebo(t.Context(), events, s, s.Specs(nil), nil)
	Equal(t, "the placebo", warning.Of(err).Code, warning.TableHasNoOtherDays)
	_, err = Tax(in, s.Utilisation)
	Equal(t, "tax", warning.Of(err).Code, warning.NotInEventTable)
	_, err = Futures(t.Context(), in, events, s)
	Equal(t, "futures", warning.Of(err).Code, warning.NoFutures)
	later := s.Spec()
	later.Horizon = 2
	Contains(t, FitWindow(t.Context(), events, later, s).Error, "prices of later days")
}
