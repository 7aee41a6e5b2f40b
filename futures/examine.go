package futures

import (
	"context"
	"maps"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// Cluster is the unit within which errors may move together.
type Cluster string

// The clusters.
const (
	ByContract Cluster = "contract"
	ByFirm     Cluster = "firm"
)

// Examination says what the θ from trades on shares rests on.
type Examination struct {
	Firms int `json:"firms"`
	// ByFirm is the same fit with errors clustered by firm. It is nil where the errors are of a kind that is
	// not clustered, or there is one firm.
	ByFirm *Result `json:"by_firm"`
	// Wider is the clustering that gives θ the wider interval. It is empty where the errors are not clustered.
	Wider    Cluster       `json:"wider,omitempty"`
	Years    []Year        `json:"years"`              // with errors clustered as Wider says
	Removals []FirmRemoval `json:"leave_one_firm_out"` // largest change first
}

// Year is the fit to the trades of one financial year. One that failed has an Error and no Fit.
type Year struct {
	Year   market.IncomeYear `json:"year"`
	Trades int               `json:"trades"`
	Fit    *Result           `json:"fit"`
	Error  string            `json:"error,omitempty"`
}

// FirmRemoval is the fit without one firm. One that failed has an Error and no θ.
type FirmRemoval struct {
	Code            string   `json:"code"`
	Trades          int      `json:"trades"`
	NotFullyFranked int      `json:"not_fully_franked"`
	Theta           *float64 `json:"theta"`
	Collinear       bool     `json:"collinear"` // as in Result, of the other firms' trades
	Error           string   `json:"error,omitempty"`
}

// Examine refits the kept trades on shares with errors by firm, year by year, and without each firm.
// whole is what [Fit] gave for the same arguments. It fails where that has no θ.
func Examine(
	ctx context.Context,
	ledger []Entry,
	whole Result,
	method regress.Method,
	in dropoff.Inference,
) (Examination, error) {
	removals, err := leaveFirmsOut(ctx, ledger, method)
	if err != nil {
		return Examination{}, err
	}
	x := Examination{Firms: len(removals), Removals: removals}
	if whole.IsClustered() {
		x.Wider = ByContract
	}
	if x.Wider != "" && x.Firms > 1 {
		byFirm, err := FitClustered(ctx, ledger, Share, ByFirm, method, in, nil)
		if err != nil {
			return Examination{}, err
		}
		x.ByFirm = &byFirm
		if width(byFirm.Theta) > width(whole.Theta) {
			x.Wider = ByFirm
		}
	}
	x.Years = fitYears(ctx, ledger, x.Wider, method, in)
	return x, ctx.Err()
}

// width is that of the interval, or zero where there is none.
func width(e *dropoff.Estimate) float64 {
	if e.Low == nil {
		return 0
	}
	return *e.High - *e.Low
}

func fitYears(ctx context.Context, ledger []Entry, by Cluster, method regress.Method, in dropoff.Inference) []Year {
	trades := map[market.IncomeYear][]Entry{}
	for _, e := range ledger {
		if e.Status == StatusKept && e.Underlying == Share {
			year := e.Date.IncomeYear()
			trades[year] = append(trades[year], e)
		}
	}
	var years []Year
	for _, year := range slices.Sorted(maps.Keys(trades)) {
		y := Year{Year: year, Trades: len(trades[year])}
		result, err := FitClustered(ctx, trades[year], Share, by, method, in, nil)
		if err != nil {
			y.Error = err.Error()
		} else {
			y.Fit = &result
		}
		years = append(years, y)
	}
	return years
}

func leaveFirmsOut(ctx context.Context, ledger []Entry, method regress.Method) ([]FirmRemoval, error) {
	events, spec, err := regression(ledger, Share, method)
	if err != nil {
		return nil, err
	}
	influence, err := dropoff.Influence(ctx, events, spec, 0)
	if err != nil {
		return nil, err
	}
	var needed, others []FirmRemoval
	for _, refit := range influence.Firms {
		r := FirmRemoval{Code: refit.Code, Trades: refit.Events, Theta: refit.Theta, Error: refit.Error}
		var rest []dropoff.Event
		for _, e := range events {
			if e.Code != r.Code {
				rest = append(rest, e)
			} else if e.Group() != dropoff.FullyFranked {
				r.NotFullyFranked++
			}
		}
		if areFrankedAlike(rest) { // the refit may have a θ all the same, from the interest that cash earns
			r.Theta = nil
			r.Error = "without it θ is not identified, because no two dividends are franked differently"
			needed = append(needed, r)
			continue
		}
		r.Collinear = correlation(rest) > collinear
		others = append(others, r)
	}
	return append(needed, others...), nil
}

// areFrankedAlike reports whether FC/D differs by no more than rounding, as [Fit] judges that.
func areFrankedAlike(events []dropoff.Event) bool {
	const rounding = 0.005
	lowest := math.Inf(1)
	highest := 0.0
	for _, e := range events {
		perDollar := e.Credit / (e.Dividend - e.Interest)
		lowest = min(lowest, perDollar)
		highest = max(highest, perDollar)
	}
	return highest-lowest <= rounding
}
