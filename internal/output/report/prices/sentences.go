package prices

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/regress"
)

// sayAll writes the sentences that are not empty as one paragraph.
func sayAll(s *doc.Section, sentences ...string) {
	if text := prose.Joined(sentences...); text != "" {
		s.Say("%s", withMinusSigns(text))
	}
}

// withMinusSigns replaces the hyphen of each negative number in a sentence.
func withMinusSigns(text string) string { return strings.ReplaceAll(text, " -", " −") }

// withInterval writes an estimate for a sentence, with any interval that it has.
func withInterval(e *dropoff.Estimate) string {
	if e.Low == nil {
		return words.Short(e.Value)
	}
	return fmt.Sprintf("%s (95%% interval %s)", words.Short(e.Value), words.ShortRange(*e.Low, *e.High))
}

// effectiveCount has a decimal where the count is small, as a warning's has. Rounding would carry it past the limits
// that decide whether an estimate is reliable.
func effectiveCount(count float64, unit string) string {
	if count < 10 {
		return fmt.Sprintf("%.1f effective %ss", count, unit)
	}
	return words.Counted(int(math.Round(count)), "effective "+unit)
}

// measuredAs says how a chapter's figures are measured, where that is not as the default lines of evidence are.
func measuredAs(r *study.Result) string {
	if own := words.OwnChoices(r.Settings.Spec()); own != "" {
		return "Like the main fit, and unlike the default lines of evidence, every figure here is measured " + own + "."
	}
	return ""
}

func rangeOf(values ...float64) string {
	return words.ShortRange(slices.Min(values), slices.Max(values))
}

// eitherOf joins names as "a, b or c".
func eitherOf(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// significance is the p below which a difference is called more than chance.
const significance = 0.05

func isPossible(theta float64) bool { return theta >= 0 && theta <= 1 }

// whyUntested says why no test or joint region of the fit can be trusted, or is "".
func whyUntested(d *sections.Dropoff) string {
	switch {
	case !d.Converged:
		return "the regression did not converge"
	case !d.HasFirmsForTests():
		return "the estimates rest on too few firms"
	}
	return ""
}

// hasReliableTheta reports whether there is a main fit whose θ can be tested and carried into γ.
func hasReliableTheta(d *sections.Dropoff) bool {
	return d != nil && d.Theta != nil && whyUntested(d) == ""
}

// evidenceRows returns the rows of the first page's evidence whose θ is of one family.
func evidenceRows(r *study.Result, family lines.Family) (rows []gamma.EvidenceRow) {
	if r.Gamma == nil {
		return nil
	}
	for _, row := range r.Gamma.Evidence.Rows {
		if lines.Lookup(r.Settings, row.Theta.ID).Family == family {
			rows = append(rows, row)
		}
	}
	return rows
}

// gammaSentence turns some values of θ into γ, at the F that the first page pairs with that family of evidence.
// It is "" where there is no such F.
func gammaSentence(r *study.Result, family lines.Family, thetas ...float64) string {
	rows := evidenceRows(r, family)
	if rows == nil || r.LacksDistribution() && rows[0].Distribution.Value == 1 {
		return ""
	}
	f := rows[0].Distribution.Value
	var gammas []float64
	for _, theta := range thetas {
		gammas = append(gammas, words.GammaAt(f, theta, rows[0].Retained))
	}
	basis := "a distribution rate of " + words.Short(f)
	if r.Gamma.Evidence.Distribution != nil {
		basis = "the decision's distribution rate"
	}
	if rows[0].Retained != 0 {
		basis += ", with retained credits valued at " + words.Short(rows[0].Retained)
	}
	return fmt.Sprintf("At %s, that gives a γ of %s.", basis, rangeOf(gammas...))
}

// dropoffGammaSentence is [gammaSentence] for variations on the drop-off. It is "" unless the main θ is usable.
func dropoffGammaSentence(r *study.Result, thetas ...float64) string {
	if !hasReliableTheta(r.Dropoff) || !isPossible(r.Dropoff.Theta.Value) {
		return ""
	}
	return gammaSentence(r, lines.DropOff, thetas...)
}

// roleSentence says where a family of evidence is only a cross-check, or has no weight in the decision.
func roleSentence(r *study.Result, family lines.Family) string {
	rows := evidenceRows(r, family)
	isMain := func(row gamma.EvidenceRow) bool { return row.Role != gamma.CrossCheck }
	hasWeight := func(row gamma.EvidenceRow) bool { return row.Share > 0 }
	switch {
	case r.Gamma == nil:
		return ""
	case rows == nil:
		return "This study's γ does not use this evidence."
	case !slices.ContainsFunc(rows, isMain):
		return "This evidence is used only as a cross-check."
	case !slices.ContainsFunc(rows, hasWeight) && slices.ContainsFunc(r.Gamma.Evidence.Rows, hasWeight):
		return "The decision gives this evidence no weight."
	}
	return ""
}

var covarianceWords = map[regress.CovarianceKind]string{
	regress.Classical: "classical standard errors",
	regress.HC1:       "White's standard errors",
	regress.HC3:       "White's standard errors (HC3)",
	regress.Firm:      "standard errors clustered by firm",
	regress.FirmDate:  "standard errors clustered by firm and date",
	regress.CR2:       "CR2 standard errors",
	regress.Avar1:     "MM's asymptotic standard errors",
	regress.Bootstrap: "bootstrap standard errors",
}

// otherChoices words all of a specification but its model and estimator.
func otherChoices(s dropoff.Spec) string {
	s.ScaleC = 0 // the tuning belongs to the estimator, and may itself have a comma
	s.StepC = 0
	choices := strings.SplitN(s.String(), ", ", 3)[2]
	if strings.HasPrefix(choices, "no constant") {
		return choices
	}
	return "a " + choices
}

// tuningSentence is "" unless the method is MM with constants that are not the usual ones.
func tuningSentence(m regress.Method) string {
	if m.Tuning() == "" {
		return ""
	}
	return "The MM estimator does not have its default tuning here: it has " + strings.Replace(m.Tuning(), ", ", " and ", 1) + "."
}
