package sections

import (
	"context"
	"slices"
	"strconv"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

// FuturesOfTypes is the fit on shares of some security types. One that failed has an Error and no Fit.
type FuturesOfTypes struct {
	SecurityTypes []string `json:"security_types"` // or "all"
	// OfSample says whether these are the types of the drop-off sample.
	OfSample bool `json:"of_sample"`
	// Cluster is that of the errors, which is the same as for the line of evidence.
	Cluster futures.Cluster `json:"cluster"`
	Fit     *futures.Result `json:"fit"`
	Error   string          `json:"error,omitempty"`
}

func (r *FuturesResult) fitOtherTypes(ctx context.Context, s settings.Study) []FuturesOfTypes {
	if !slices.ContainsFunc(r.ledgerOfTypes(nil), isKeptOnShare) {
		return nil
	}
	cluster := futures.ByContract
	if r.Examination != nil && r.Examination.Wider == futures.ByFirm {
		cluster = futures.ByFirm
	}
	var fits []FuturesOfTypes
	shown := [][]futures.Entry{r.Ledger}
	for _, other := range []FuturesOfTypes{
		{SecurityTypes: s.Sample.SecurityTypes, OfSample: true, Cluster: cluster},
		{SecurityTypes: []string{settings.AllTypes}, Cluster: cluster},
	} {
		ledger := r.ledgerOfTypes(settings.SecurityTypes(other.SecurityTypes))
		if slices.ContainsFunc(shown, func(earlier []futures.Entry) bool { return keepSameTrades(earlier, ledger) }) {
			continue
		}
		shown = append(shown, ledger)
		fit, err := futures.FitClustered(ctx, ledger, futures.Share, cluster, s.FuturesMethod(), s.Inference(s.Futures.Cov), nil)
		if err != nil {
			other.Error = warning.Of(err).ForReader()
		} else {
			other.Fit = &fit
		}
		fits = append(fits, other)
	}
	return fits
}

func isKeptOnShare(e futures.Entry) bool {
	return e.Status == futures.StatusKept && e.Underlying == futures.Share
}

// keepSameTrades compares two ledgers of the same trades.
func keepSameTrades(a, b []futures.Entry) bool {
	return slices.EqualFunc(a, b, func(x, y futures.Entry) bool { return isKeptOnShare(x) == isKeptOnShare(y) })
}

// unknownTypes warns of each type that no dividend has, and so may be misspelt.
func unknownTypes(types []string, dividends []dropoff.Event) (warnings []warning.Warning) {
	for _, name := range types {
		if !slices.ContainsFunc(dividends, func(d dropoff.Event) bool { return d.SecurityType == name }) {
			warnings = append(warnings, warning.New(warning.UnknownSecurityType, warning.Text("type", strconv.Quote(name))))
		}
	}
	return warnings
}
