// Package prices has the chapters on what prices show: the drop-off study, its windows, specifications and stability,
// and futures.
package prices

import (
	"fmt"
	"math"
	"strings"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/regress"
)

// DropoffSection writes the chapter on the main fit and its sample.
func DropoffSection(s *doc.Section, r *study.Result) {
	sayAll(s, dropoffOpening(r))
	if d := r.Dropoff; d != nil {
		sayAll(s, basisSentences(r), methodSentence(d.Spec), tuningSentence(d.Method()))
		s.Show(estimateTable(d), exclusionTable(r))
		riskPart(s, d)
		separationPart(s, r)
		s.Subheading("Tests and standard errors")
		s.Show(testTable(d), leastSquaresTable(d))
	}
	samplePart(s, r)
}

// dropoffOpening gives the main fit's finding and what it means for γ. It is "" where there are no dividends.
func dropoffOpening(r *study.Result) string {
	d := r.Dropoff
	switch {
	case d == nil && r.Sample == nil:
		return ""
	case d == nil:
		regression := strings.TrimSpace("drop-off regression " + words.OwnChoices(r.Settings.Spec()))
		return fmt.Sprintf("Share prices give no θ. The sample keeps %s of %s, and no %s can be fitted to them.",
			doc.Whole(r.Sample.Kept), words.Counted(r.Sample.Dividends, "dividend"), regression)
	case !d.Converged:
		return "The regression did not converge, so share prices give no θ and no γ."
	case d.Theta == nil && d.Package != nil:
		return "Share prices value a fully franked dollar of dividend at " + withInterval(d.Package) +
			". All the dividends are fully franked, so cash and credit cannot be separated, and there is no θ."
	case d.Theta == nil:
		return "Share prices value a dollar of cash at " + withInterval(d.A) + ". None of the dividends is franked, so there is no θ."
	}
	return prose.Joined(thetaFinding(r), exclusionSentence(d))
}

func thetaFinding(r *study.Result) string {
	d := r.Dropoff
	switch {
	case d.HasFewFirms():
		return fmt.Sprintf("The regression gives θ = %s, but it rests on %s, which is too few to rely on.",
			words.Short(d.Theta.Value), effectiveCount(d.Identification.EffectiveFirms, "firm"))
	case !isPossible(d.Theta.Value):
		return "The regression gives θ = " + withInterval(d.Theta) + ", which is outside 0 to 1 and so cannot be the value of a credit."
	}
	meaning := dropoffGammaSentence(r, d.Theta.Value)
	if meaning == "" {
		meaning = "γ is this value multiplied by the distribution rate F."
	}
	finding := "Share prices value a dollar of credit at θ = " + withInterval(d.Theta) + "."
	return prose.Joined(finding, meaning, roleSentence(r, lines.DropOff))
}

func exclusionSentence(d *sections.Dropoff) string {
	whole := d.WithExcluded
	if whole == nil || whole.Theta == nil || !whole.Converged {
		return ""
	}
	return "Without the study's exclusions, θ is " + words.Short(whole.Theta.Value) + "."
}

// basisSentences explain a drop-off study, and say what this one is fitted to.
func basisSentences(r *study.Result) string {
	const month = "January 2006"
	d := r.Dropoff
	text := fmt.Sprintf("When a share goes ex-dividend, its price falls by what the market pays for the cash and the credit together. "+
		"A regression divides that fall between a dollar of cash (a) and a dollar of credit (θ). "+
		"This one uses %s from %s, between %s and %s.",
		words.Counted(d.Events, "dividend"), words.Counted(d.Firms, "firm"),
		r.Sample.From.Time().Format(month), r.Sample.To.Time().Format(month))
	if own := words.OwnChoices(d.Spec); own != "" {
		text += " Unlike the default lines of evidence, it is measured " + own + "."
	}
	return text
}

var divisorWords = map[int]string{
	1: "the dividend",
	2: "the share's price",
	3: "the dividend times the share's volatility",
	4: "the share's price times its volatility",
}

// methodSentence explains the model and the estimator, before a table names them.
func methodSentence(s dropoff.Spec) string {
	if s.Estimator == regress.FGLS {
		return "It is fitted by feasible generalised least squares (FGLS), which gives noisier dividends less weight."
	}
	estimator := words.For(s.Estimator) + ", a method that limits the influence of extreme price moves"
	if s.Estimator == regress.OLS {
		estimator = "ordinary least squares (OLS)"
	}
	return fmt.Sprintf("Each fall is divided by %s (model %d), and the regression is fitted by %s.",
		divisorWords[s.Model], s.Model, estimator)
}

// separationSentences say how much of the sample separates θ from a.
func separationSentences(d *sections.Dropoff) string {
	id := d.Identification
	var source string
	switch {
	case d.Controls.Firm:
		source = "Only changes in a firm's franking separate cash from credit. They occur in " + words.Counted(id.ChangedFirms, "firm") + "."
	case id.Events == 0:
		source = "Every dividend is fully franked, so only their different tax rates separate cash from credit."
	default:
		source = fmt.Sprintf("Cash is separated from credit by the dividends that are not fully franked: %s, from %s.",
			doc.Whole(id.Events), words.Counted(id.Firms, "firm"))
	}
	return fmt.Sprintf("%s Across the whole sample, some dividends say more about θ than others, "+
		"so it rests on the equivalent of %s, or %s.", source,
		words.Counted(int(math.Round(id.EffectiveEvents)), "equally weighted dividend"),
		effectiveCount(id.EffectiveFirms, "firm"))
}

func separationPart(s *doc.Section, r *study.Result) {
	d := r.Dropoff
	s.Subheading("Separating cash from credit")
	if d.Theta != nil {
		sayAll(s, separationSentences(d))
	}
	s.Draw(append([]doc.Figure{scatterChart(r)}, regionChart(d)...)...)
	s.Show(ratioTable(d))
}
