package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/dataquality"
	"example.com/gamma/internal/output/report/tax"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
)

// This file has the sentences with which the commands open: each command's answer, computed from its result.

func sampleOpening(s *sample.Summary) string {
	return fmt.Sprintf("The sample keeps %s of %s, from %s.",
		doc.Whole(s.Kept), words.Counted(s.Dividends, "dividend"), words.Counted(s.Firms, "firm"))
}

// thetaSentence says what some prices imply for θ. It gives no interval where there are too few firms to trust one.
func thetaSentence(source string, theta *dropoff.Estimate, hasFewFirms bool) string {
	value := "θ = " + words.TwoPlaces(theta.Value)
	if hasFewFirms {
		return fmt.Sprintf("%s give %s, but it rests on too few firms to rely on.", source, value)
	}
	if theta.Low != nil {
		value += fmt.Sprintf(" (95%% interval %s to %s)", words.TwoPlaces(*theta.Low), words.TwoPlaces(*theta.High))
	}
	if theta.Value < 0 && theta.Low != nil && theta.Covers(0) {
		return fmt.Sprintf("%s give %s, which is not significantly different from zero.", source, value)
	}
	if theta.Value < 0 || theta.Value > 1 {
		return fmt.Sprintf("%s give %s, which is outside 0 to 1 and so cannot be the value of a credit.", source, value)
	}
	return fmt.Sprintf("%s value a dollar of franking credit at %s.", source, value)
}

func packageSentence(source string, value *dropoff.Estimate) string {
	return fmt.Sprintf("%s value a fully franked dollar of dividend at %s. "+
		"Franking varies too little to separate the credit from the cash.", source, words.TwoPlaces(value.Value))
}

func dropoffOpening(d *sections.Dropoff) string {
	const source = "Share prices"
	switch {
	case !d.Converged:
		return "The regression did not converge, so share prices give no reliable θ."
	case d.Theta != nil:
		return thetaSentence(source, d.Theta, d.HasFewFirms())
	case d.Package != nil:
		return packageSentence(source, d.Package)
	}
	return "No dividend in the sample is franked, so share prices give no θ."
}

func windowsOpening(windows []sections.WindowResult) string {
	var thetas []float64
	for _, w := range windows {
		if w.Theta != nil && w.Converged && w.Horizon == 0 {
			thetas = append(thetas, w.Theta.Value)
		}
	}
	if thetas == nil {
		return "No window that ends on the ex-date gives an estimate of θ."
	}
	return fmt.Sprintf("On the ex-date, θ is %s across %s. A window is the time at which the price drop is measured, "+
		"and the benchmark that it is measured against.", words.TwoPlaceRange(thetas), words.Counted(len(thetas), "window"))
}

func influenceOpening(in *dropoff.InfluenceResult) string {
	sentences := []string{"With every event, θ is " + words.TwoPlaces(in.Theta) + "."}
	if n := len(in.Removals); n > 0 {
		removed := fmt.Sprintf("the %d most influential events", n)
		if n == 1 {
			removed = "the most influential event"
		}
		sentences = append(sentences, fmt.Sprintf("Without %s, it is %s.", removed, words.TwoPlaces(in.Removals[n-1].Theta)))
	}
	// Firms are in order of their effect on θ.
	if i := slices.IndexFunc(in.Firms, func(f dropoff.FirmRemoval) bool { return f.Theta != nil }); i >= 0 {
		firm := in.Firms[i]
		sentences = append(sentences,
			fmt.Sprintf("Without %s, the firm that moves it most, it is %s.", firm.Code, words.TwoPlaces(*firm.Theta)))
	}
	return strings.Join(sentences, " ")
}

func placeboOpening(results []dropoff.PlaceboResult) string {
	var errors []float64
	for _, p := range results {
		if p.Theta != nil {
			errors = append(errors, p.Theta.RMSE)
		}
	}
	if errors == nil {
		return "No specification gives a θ on days with no dividend, so its error cannot be measured."
	}
	return fmt.Sprintf("On days with no dividend, where the true θ is zero, the estimate's typical error (RMSE) is %s across %s.",
		words.TwoPlaceRange(errors), words.Counted(len(errors), "specification"))
}

func utilisationOpening(r *study.Result) []string {
	sentences := []string{tax.DistributionOpening(r), tax.UtilisationOpening(r)}
	sentences = slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
	if len(sentences) == 0 {
		return []string{"There is not enough data to estimate F or θ for these years."}
	}
	return sentences
}

func checksOpening(r *study.Result) string {
	if r.Sample == nil && len(r.Checks) > 0 {
		return "The data checks found " + words.Counted(len(r.Checks), "suspected fault") +
			". There is no sample of dividends, so the effect on the drop-off estimate cannot be measured."
	}
	return dataquality.Opening(r)
}

func firmOpening(code string, dividends []dropoff.Event, trades int) string {
	kept := 0
	for _, e := range dividends {
		if e.Status == dropoff.StatusKept {
			kept++
		}
	}
	sentence := code + " has no dividend in the data."
	if len(dividends) > 0 {
		sentence = fmt.Sprintf("%s has %s in the data, and the sample keeps %s.",
			code, words.Counted(len(dividends), "dividend"), doc.Whole(kept))
	}
	if trades > 0 {
		sentence += " It has " + words.Counted(trades, "futures trade") + "."
	}
	return sentence
}

func batchListOpening(batches []evidence.Batch, dataset string) string {
	retracted := 0
	for _, b := range batches {
		if b.RetractedAt != nil {
			retracted++
		}
	}
	opening := fmt.Sprintf("Dataset %s has %s in use", dataset, words.Counted(len(batches)-retracted, "loaded file"))
	if retracted > 0 {
		opening += fmt.Sprintf(", and %s retracted", doc.Whole(retracted))
	}
	return opening + ". Each file is a numbered batch."
}
