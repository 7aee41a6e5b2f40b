package futures

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// Result is the regression on the kept trades in one kind of underlying. An estimate that they cannot
// identify is nil.
type Result struct {
	Trades     int                    `json:"trades"`
	Contracts  int                    `json:"contracts"`
	From       market.Date            `json:"from"`
	To         market.Date            `json:"to"`
	Estimator  regress.Estimator      `json:"estimator"`
	Covariance regress.CovarianceKind `json:"covariance"`

	A          *dropoff.Estimate `json:"a"`
	Theta      *dropoff.Estimate `json:"theta"`
	ThetaOverA *dropoff.Estimate `json:"theta_over_a"`
	Package    *dropoff.Estimate `json:"package"`

	Matrix         [][]float64            `json:"covariance_matrix,omitempty"`
	Region         []dropoff.Point        `json:"joint_region"`
	GivenA         []dropoff.Conditional  `json:"theta_given_a"`
	Identification dropoff.Identification `json:"identification"`
	// Correlation is that of the two regressors. Where it is so high that only the package can be
	// relied on, Collinear is set.
	Correlation *float64 `json:"dividend_credit_correlation"`
	Collinear   bool     `json:"collinear"`
	Converged   bool     `json:"converged"`
	Warnings    []string `json:"warnings"`
	// WarningDetails are the same warnings, with their codes and figures.
	WarningDetails []warning.Warning `json:"warning_details,omitempty"`
}

// IsClustered reports whether the fit has errors, of a kind that is clustered.
func (r Result) IsClustered() bool {
	clustered := []regress.CovarianceKind{regress.Firm, regress.FirmDate, regress.CR2, regress.Bootstrap}
	return r.Matrix != nil && slices.Contains(clustered, r.Covariance)
}

const collinear = 0.98

// ErrNoTrades is what [Fit] returns where no trade in that underlying is kept.
var ErrNoTrades = errors.New("no trade is kept")

// Fit estimates from the kept trades in one kind of underlying, with errors clustered by contract, and
// gives θ at each of the fixed values of a. FGLS does not apply.
//
// Only differences in franking identify θ, and not the interest that cash earns. So as with drop-offs,
// dividends that are all fully franked at one rate give the package alone, those that are all
// unfranked give a alone, and those that are all franked to one partial extent give an error.
func Fit(
	ctx context.Context,
	ledger []Entry,
	of Underlying,
	method regress.Method,
	in dropoff.Inference,
	fixedA []float64,
) (Result, error) {
	return FitClustered(ctx, ledger, of, ByContract, method, in, fixedA)
}

// FitClustered is [Fit] with errors clustered by contract or by firm.
func FitClustered(
	ctx context.Context,
	ledger []Entry,
	of Underlying,
	by Cluster,
	method regress.Method,
	in dropoff.Inference,
	fixedA []float64,
) (Result, error) {
	events, spec, err := regression(ledger, of, method)
	if err != nil {
		return Result{}, err
	}
	contracts := map[string]bool{}
	for i, e := range events {
		contracts[e.Cluster] = true
		if by == ByFirm {
			events[i].Cluster = e.Code
		}
	}
	fit, reading, err := dropoff.Read(ctx, events, spec, in, fixedA)
	if err != nil {
		return Result{}, err
	}
	r := Result{
		Trades:         fit.Events,
		Contracts:      len(contracts),
		From:           events[0].ExDate,
		To:             events[len(events)-1].ExDate,
		Estimator:      fit.Estimator,
		Covariance:     fit.Covariance,
		A:              fit.A,
		Theta:          fit.Theta,
		ThetaOverA:     fit.ThetaOverA,
		Package:        fit.Package,
		Matrix:         fit.Matrix,
		Region:         reading.Region,
		GivenA:         reading.GivenA,
		Identification: reading.Identification,
		Converged:      fit.Converged,
		Warnings:       []string{},
	}
	for _, w := range fit.WarningDetails {
		if w.Code == warning.FewClusters && by != ByFirm {
			w = warning.New(warning.FewContracts, warning.Count("contracts", r.Contracts))
		}
		warning.Add(&r.Warnings, &r.WarningDetails, w)
	}
	if c := correlation(events); !math.IsNaN(c) {
		r.Correlation = &c
		r.Collinear = c > collinear
	}
	if r.Collinear && r.Theta != nil { // with no θ, the fit has already said why
		alike := warning.New(warning.Collinear, warning.Number("correlation", *r.Correlation, 2))
		warning.Add(&r.Warnings, &r.WarningDetails, alike)
	}
	return r, nil
}

// correlation is that of the two regressors, or NaN where one does not vary.
func correlation(events []dropoff.Event) float64 {
	var dividends, credits []float64
	for _, e := range events {
		dividends = append(dividends, e.Dividend)
		credits = append(credits, e.Credit)
	}
	return stat.Correlation(dividends, credits, nil)
}

// regression returns the kept trades in one kind of underlying as drop-offs, with the specification that fits them.
func regression(ledger []Entry, of Underlying, method regress.Method) ([]dropoff.Event, dropoff.Spec, error) {
	if method.Estimator == regress.FGLS {
		return nil, dropoff.Spec{}, errors.New("fgls models the variance of a drop-off, and does not apply to futures")
	}
	var events []dropoff.Event
	for _, e := range ledger {
		if e.Status == StatusKept && e.Underlying == of {
			events = append(events, e.event())
		}
	}
	if events == nil {
		return nil, dropoff.Spec{}, ErrNoTrades
	}
	const byPrice = 2 // the model that leaves a price of 1 unscaled
	spec := dropoff.Spec{Model: byPrice, Estimator: method.Estimator, ScaleC: method.ScaleC, StepC: method.StepC}
	return events, spec, nil
}

// FirmInfluence is [dropoff.FirmInfluence] for the kept trades on shares.
func FirmInfluence(ctx context.Context, ledger []Entry, method regress.Method) (map[string]float64, error) {
	events, spec, err := regression(ledger, Share, method)
	if err != nil {
		return nil, err
	}
	return dropoff.FirmInfluence(ctx, events, spec)
}

// event writes a trade as a drop-off from a price of 1, so that both are fitted by the same code. An
// index has no firms, so each of its contracts stands for one.
func (e Entry) event() dropoff.Event {
	contract := e.Code + " " + e.Expiry.String()
	event := dropoff.Event{
		Code:        e.Code,
		Cluster:     contract,
		ExDate:      e.Date,
		Dividend:    e.Dividend,
		Interest:    e.interest,
		Credit:      e.Credit,
		FrankingPct: e.frankingPct(),
		CumPrice:    1,
		ExPrice:     1 - e.Gap,
	}
	if e.Underlying == Index {
		event.Code = contract
	}
	return event
}

// frankingPct is the franked share of the trade's dividends, as they were paid. Where they came with
// credits but no share, it is worked out at the general tax rate.
func (e Entry) frankingPct() float64 {
	franked := e.franked
	if franked == 0 && e.Credit != 0 {
		franked = e.Credit / market.CreditPerDollar(e.Expiry.IncomeYear().TaxRate())
	}
	return 100 * franked / (e.Dividend - e.interest)
}

// Carry is the placebo for the cost of carry: where no dividend goes ex before expiry, the gap should be zero.
type Carry struct {
	Trades    int     `json:"trades"`
	MedianGap float64 `json:"median_gap"`
	Warning   string  `json:"warning,omitempty"`
	// WarningDetail is the same warning, with its code and figure.
	WarningDetail *warning.Warning `json:"warning_detail,omitempty"`
}

// A median gap is warned of if it is both large enough to matter, at a twentieth of a usual dividend,
// and beyond chance, by a sign test on the contracts' own medians.
const (
	materialGap  = 0.001
	beyondChance = 2 // standard errors
)

// CheckCarry returns the placebo for one kind of underlying, or nil where it has no such trades.
func CheckCarry(ledger []Entry, of Underlying) *Carry {
	var gaps []float64
	byContract := map[market.Notice][]float64{}
	for _, e := range ledger {
		if e.Status == StatusNoDividend && e.Underlying == of && !e.isCovered {
			contract := market.Notice{Code: e.Code, Date: e.Expiry}
			byContract[contract] = append(byContract[contract], e.Gap)
			gaps = append(gaps, e.Gap)
		}
	}
	if gaps == nil {
		return nil
	}
	c := &Carry{Trades: len(gaps), MedianGap: lists.Median(gaps)}
	signs := 0.0
	for _, own := range byContract {
		signs += float64(cmp.Compare(lists.Median(own), 0))
	}
	if math.Abs(c.MedianGap) > materialGap && math.Abs(signs) > beyondChance*math.Sqrt(float64(len(byContract))) {
		c.WarningDetail = new(warning.New(warning.WrongCarry, warning.Number("median_gap", c.MedianGap, 5)))
		c.Warning = c.WarningDetail.String()
	}
	return c
}
