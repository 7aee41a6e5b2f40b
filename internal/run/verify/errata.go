package verify

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// corrected is a run as this version recomputes it, with its inputs.
type corrected struct {
	*study.Result
	set *evidence.Set
}

// appliesTo has, for each erratum by ID, the test of whether it can have changed a run.
var appliesTo = map[string]func(corrected) bool{
	release.RedemptionWarning: func(corrected) bool { return true },
	"accepted-findings":       func(r corrected) bool { return len(r.Settings.Sample.Exclusions) > 0 },
	"futures-franking-count":  func(r corrected) bool { return r.Futures != nil },
	"fixed-a-list":            func(r corrected) bool { return len(r.Settings.Fit.FixedA) > 1 },
	"futures-not-identified":  hasUnidentifiedFutures,
	"futures-tax-rate":        hasFuturesAtAnotherRate,
	"tax-write-off":           writesOffAnAsset,
	"mm-scale-equation":       hasOwnMMTuning,
	"mixed-security-parts":    hasMixedSecurities,
	"accounts-code-changes":   hasRenamedAccounts,
}

func writesOffAnAsset(r corrected) bool {
	return slices.ContainsFunc(r.Settings.Valuation.Models, valuation.Model.WritesOff)
}

func hasOwnMMTuning(r corrected) bool {
	s := r.Settings
	usesMM := s.Fit.Estimator == regress.MM ||
		r.Futures != nil && s.Futures.Estimator == regress.MM ||
		(r.Grid != nil || r.Placebo != nil) && slices.Contains(s.Grid.Estimators, regress.MM)
	return usesMM && s.Fit.ScaleC != 0 && s.Fit.ScaleC != regress.Breakdown50
}

// hasMixedSecurities reports whether one firm has dividends on two types of security with the same ex-date.
func hasMixedSecurities(r corrected) bool {
	dividends := r.set.Inputs().Market.UnderLatestCodes().Dividends
	byDay := lists.GroupBy(dividends, func(d market.Dividend) market.Notice { return market.Notice{Code: d.Code, Date: d.ExDate} })
	return slices.ContainsFunc(byDay, func(parts []market.Dividend) bool {
		typed := slices.DeleteFunc(parts, func(d market.Dividend) bool { return d.SecurityType == "" })
		return len(lists.GroupBy(typed, func(d market.Dividend) string { return d.SecurityType })) > 1
	})
}

// hasRenamedAccounts reports whether any company accounts are under a code that has since changed.
func hasRenamedAccounts(r corrected) bool {
	in := r.set.Inputs()
	return slices.ContainsFunc(in.Market.CodeChanges, func(change market.CodeChange) bool {
		return slices.ContainsFunc(in.Accounts, func(a utilisation.Account) bool { return a.Code == change.OldCode })
	})
}

// redemptionWarnings returns each warning that the first two releases gave of a market value above a redemption rate.
func redemptionWarnings(r *study.Result) (texts []string) {
	const wording = "the market value %.3f is above the redemption rate %.3f (%s), which should bound it"
	if r.Gamma == nil {
		return nil
	}
	for _, rate := range r.Figures() {
		for _, l := range r.Gamma.Lines {
			if rate.Redemption && l.Theta.View == gamma.MarketValue && l.Theta.Value > rate.Value {
				texts = append(texts, fmt.Sprintf(wording, l.Theta.Value, rate.Value, rate.ID))
			}
		}
	}
	return texts
}

func hasUnidentifiedFutures(r corrected) bool {
	if r.Futures == nil {
		return false
	}
	lacksTheta := func(fit *futures.Result, isLine bool) bool {
		return fit != nil && (fit.Theta == nil || fit.Collinear && isLine)
	}
	isIndexLine := r.Settings.Uses(lines.IndexFutures)
	isRefused := warning.Has(r.Futures.WarningDetails, warning.NoFuturesFit)
	return isRefused || lacksTheta(r.Futures.Shares, true) || lacksTheta(r.Futures.Index, isIndexLine)
}

// hasFuturesAtAnotherRate reports whether some dividend's credit was not at the rate that has held since 2001.
func hasFuturesAtAnotherRate(r corrected) bool {
	return r.Futures != nil && slices.ContainsFunc(r.Ledger, func(e dropoff.Event) bool {
		usual := e.Dividend * e.FrankingPct / 100 * market.CreditPerDollar(0.30)
		return math.Abs(e.Credit-usual) > 1e-6*e.Dividend
	})
}

// errataFor returns the errata that apply to a recomputed run.
func errataFor(r corrected) []release.Erratum {
	return slices.DeleteFunc(r.Settings.Method.Errata(), func(e release.Erratum) bool { return !appliesTo[e.ID](r) })
}

// covers reports whether the fault could have made a difference. One of counts or flags changes only their values.
func covers(e release.Erratum, d Difference) bool {
	isCountOrFlag := func(value string) bool {
		_, err := strconv.ParseFloat(value, 64)
		return err == nil || value == "true" || value == "false"
	}
	isSameSort := (d.From == "true" || d.From == "false") == (d.To == "true" || d.To == "false")
	isNoEstimate := isCountOrFlag(d.From) && isCountOrFlag(d.To) && isSameSort
	if !e.CanChangeEstimates && !isNoEstimate {
		return false
	}
	field := d.field
	return slices.ContainsFunc(e.Fields, func(touched string) bool {
		return field == touched || strings.HasPrefix(field, touched+".")
	})
}
