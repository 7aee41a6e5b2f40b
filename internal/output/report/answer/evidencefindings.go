package answer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// evidenceFindings are about the choice among the evidence, and its age.
func evidenceFindings(r *study.Result, now time.Time) []finding {
	if r.Gamma == nil {
		return nil
	}
	d := r.Decision()
	if d == nil {
		return slices.Concat(rangeWidth(r), otherDistribution(r), oldEvidence(r, now), incompleteRedemption(r))
	}
	return slices.Concat(decisionAgainstViews(r, *d), otherTheta(r, *d), otherDistribution(r), oldEvidence(r, now),
		incompleteRedemption(r), redemptionAtOtherRate(r, *d), decisionError(*d))
}

// rangeWidth says what sets the ends of the main range.
func rangeWidth(r *study.Result) []finding {
	span := r.Gamma.Evidence.Main.Overall
	sourceOfLine := func(name string) string {
		rows := mainRows(r, "")
		i := slices.IndexFunc(rows, func(row gamma.EvidenceRow) bool { return row.Name == name })
		return sourceOf(r, rows[i].Theta)
	}
	low := sourceOfLine(span.LowLine)
	high := sourceOfLine(span.HighLine)
	f := finding{move: span.High - span.Low, weight: 1}
	f.Chapter = words.EvidenceChapter
	f.Claim = "The range reflects the choice of evidence."
	f.Detail = fmt.Sprintf("Its low end is from %s, and its high end from %s.", low, high)
	if low == high {
		f.Claim = "The range reflects the choice of measure."
		f.Detail = "Both its ends are from " + low + "."
	}
	return []finding{f}
}

var viewSubjects = map[gamma.View]string{
	gamma.MarketValue: "The market's main estimates give",
	gamma.Utilisation: "The credits that investors can use give",
}

// decisionAgainstViews speaks of each view whose main evidence lies wholly on one side of the decision.
func decisionAgainstViews(r *study.Result, d gamma.Decision) (found []finding) {
	if warning.Has(d.WarningDetails, warning.OutsideEvidence) {
		span := r.Gamma.Evidence.Main.Overall
		f := finding{move: farthest(d.Gamma, span.Low, span.High) - d.Gamma, weight: 1}
		f.Claim = "The decision lies outside the interval of every estimate."
		f.Chapter = words.DecisionChapter
		return []finding{f}
	}
	for _, view := range views(r) {
		span := mainRange(r, view)
		rows := mainRows(r, view)
		isUnused := !slices.ContainsFunc(rows, hasWeight)
		isDecisionsView := !isUnused && view == views(r)[0] // which [otherTheta] speaks of
		if span == nil || sideOf(d.Gamma, span) == "within" || isDecisionsView {
			continue
		}
		f := finding{move: farthest(d.Gamma, span.Low, span.High) - d.Gamma, weight: 1}
		f.Claim = fmt.Sprintf("%s a %s γ.", viewSubjects[view], higherOrLower(f.move))
		if isUnused && slices.ContainsFunc(mainRows(r, ""), hasWeight) {
			f.Detail = "The decision gives them no weight."
		}
		f.Chapter = words.DecisionChapter
		found = append(found, f)
	}
	return found
}

// otherTheta gives the unused measure, within the view that the decision takes, that is farthest from the decision.
func otherTheta(r *study.Result, d gamma.Decision) []finding {
	view := views(r)[0]
	rows := mainRows(r, view)
	if !slices.ContainsFunc(rows, hasWeight) || !slices.ContainsFunc(rows, hasNoWeight) {
		return nil
	}
	byDistance := func(a, b gamma.EvidenceRow) int {
		return cmp.Compare(math.Abs(a.Gamma-d.Gamma), math.Abs(b.Gamma-d.Gamma))
	}
	row := slices.MaxFunc(slices.DeleteFunc(rows, hasWeight), byDistance)
	f := finding{move: row.Gamma - d.Gamma, weight: 1}
	f.Claim = fmt.Sprintf("Another measure of %s gives a %s γ.", viewNames[view], higherOrLower(f.move))
	f.Detail = fmt.Sprintf("It is %s, from %s.", words.Short(row.Gamma), shortName(r, row))
	f.Chapter = words.DecisionChapter
	return []finding{f}
}

// shortName is a row's name in the figure, or its kind of data where a user's name is too long for the first page.
func shortName(r *study.Result, row gamma.EvidenceRow) string {
	const longestName = 5 // in words
	hasNumber := strings.ContainsFunc(row.Label, unicode.IsDigit)
	if hasNumber || len(strings.Fields(row.Label)) > longestName {
		return sourceOf(r, row.Theta)
	}
	return "“" + row.Label + "”"
}

// otherDistribution gives the measured F that is farthest from the answer's.
func otherDistribution(r *study.Result) []finding {
	f, theta, has := typicalRates(r)
	if !has || r.Gamma.Choices == nil {
		return nil
	}
	far := gamma.Quantity{Value: f}
	for _, other := range r.Gamma.Choices.Distributions {
		isMeasured := sectionOf(r, other) != "" && other.ID != lines.Cumulative
		if isMeasured && !isSoleDistribution(r, other) && math.Abs(other.Value-f) > math.Abs(far.Value-f) {
			far = other
		}
	}
	if far.Value == f {
		return nil
	}
	extreme := "high"
	if far.Value < f {
		extreme = "low"
	}
	found := finding{move: (far.Value - f) * theta, weight: 1}
	found.Claim = fmt.Sprintf("Another measure of F gives a %s γ.", higherOrLower(found.move))
	found.Detail = prose.Sentence(fmt.Sprintf("%s put F as %s as %s", sourceOf(r, far), extreme, words.Short(far.Value)))
	found.Chapter = words.DistributionChapter
	return []finding{found}
}

// isSoleDistribution reports whether the answer takes its F from that measure alone.
func isSoleDistribution(r *study.Result, measure gamma.Quantity) bool {
	return !slices.ContainsFunc(answerDistributions(r), func(q gamma.Quantity) bool { return q.ID != measure.ID })
}

// typicalRates returns the answer's F, and what γ gains from each unit of F. With no decision, they are those of the
// highest main line that F can change.
func typicalRates(r *study.Result) (f, theta float64, has bool) {
	if d := r.Decision(); d != nil && d.Distribution != nil {
		return *d.Distribution, *d.Theta - d.Retained, true
	} else if d != nil {
		return 0, 0, false
	}
	highest := math.Inf(-1)
	for _, row := range mainRows(r, "") {
		if row.Gamma > highest && !keepsOwnDistribution(row) {
			highest = row.Gamma
			f = row.Distribution.Value
			theta = row.Theta.Value - row.Retained
			has = true
		}
	}
	return f, theta, has
}

// oldEvidence speaks where the data behind the answer ended more than five years ago.
func oldEvidence(r *study.Result, now time.Time) []finding {
	const (
		oldAfterYears = 5
		movePerYear   = 0.01 // age has no measured effect on γ, so this convention ranks it
	)
	dated := slices.DeleteFunc(answerFigures(r), func(q gamma.Quantity) bool { return q.To == 0 })
	if len(dated) == 0 {
		return nil
	}
	byEnd := func(a, b gamma.Quantity) int { return int(a.To - b.To) }
	oldest := slices.MinFunc(dated, byEnd)
	newest := slices.MaxFunc(dated, byEnd)
	if yearsSince(oldest.To, now) <= oldAfterYears {
		return nil
	}
	f := finding{move: movePerYear * yearsSince(oldest.To, now), weight: 1}
	f.Chapter = words.EvidenceChapter
	f.Claim = "Some of the evidence is old."
	f.Detail = fmt.Sprintf("The figures used from %s end in %d.", sourceOf(r, oldest), oldest.To.Time().Year())
	if yearsSince(newest.To, now) > oldAfterYears && !restsOnUndatedQuote(r) {
		f.Claim = "The evidence is old."
		f.Detail = fmt.Sprintf("None that this answer uses is later than %d.", newest.To.Time().Year())
	}
	return []finding{f}
}

func restsOnUndatedQuote(r *study.Result) bool {
	return slices.ContainsFunc(answerFigures(r), func(q gamma.Quantity) bool { return q.To == 0 && r.Settings.Quotes(q.ID) })
}

func yearsSince(end market.Date, now time.Time) float64 {
	return float64(market.DateOf(now)-end) / 365.25
}

// incompleteRedemption speaks where the tax statistics lack a class of investor.
func incompleteRedemption(r *study.Result) []finding {
	tax := r.Utilisation.Tax
	if tax == nil || !warning.Has(tax.WarningDetails, warning.MissingMinorClasses) {
		return nil
	}
	f := finding{move: noticeable, weight: ThetaWeight(r, plan.Tax)} // its size is unknown, so it ranks after those with one
	f.Claim = "The redemption rate leaves out some classes of investor, and so is too low."
	f.Chapter = words.UtilisationChapter
	return []finding{f}
}

// redemptionAtOtherRate speaks where the decision multiplies a redemption rate by an F that is not its own.
func redemptionAtOtherRate(r *study.Result, d gamma.Decision) []finding {
	if !warning.Has(d.WarningDetails, warning.RedemptionAtOtherF) || d.Distribution == nil {
		return nil
	}
	f := finding{weight: 1}
	for _, w := range d.ThetaWeights {
		if w.Redemption {
			f.move += w.Share * w.Value * (r.Figures()[w.Measure].Value - *d.Distribution)
		}
	}
	f.Claim = "The decision uses a redemption rate that was measured with another F."
	f.Chapter = words.DecisionChapter
	return []finding{f}
}

func decisionError(d gamma.Decision) []finding {
	if d.SE == nil {
		return nil
	}
	f := finding{move: 2 * *d.SE, weight: 1}
	f.Claim = "The estimate of θ is imprecise."
	f.Detail = fmt.Sprintf("Sampling error could move γ by %s either way.", words.Short(f.move))
	f.Chapter = words.DecisionChapter
	return []finding{f}
}

func warningCount(warnings []warning.Warning) string { return words.Spelled(len(warnings), "warning") }

// standingLimits have no size in γ, and so are never on the first page.
func standingLimits(r *study.Result) (limits []doc.Finding) {
	add := func(holds bool, chapter, claim string) {
		if holds {
			limits = append(limits, doc.Finding{Claim: claim, Chapter: chapter})
		}
	}
	var ofLines []warning.Warning
	for _, l := range r.Lines() {
		ofLines = append(ofLines, l.WarningDetails...)
	}
	add(warning.Has(r.Gaps(plan.Gamma), warning.LinesAbsent), words.EvidenceChapter, "Some lines of evidence could not be estimated.")
	add(restsOnUndatedQuote(r), words.EvidenceChapter, "The age of a quoted figure is not known.")
	add(warning.Has(ofLines, warning.MixedScopes), words.EvidenceChapter,
		"Some estimates pair a figure for listed companies with one for all companies.")
	add(warning.Has(ofLines, warning.DisjointPeriods, warning.DistantPeriods), words.EvidenceChapter,
		"Some estimates pair an F and a θ from different periods.")
	add(warning.Has(ofLines, warning.AboveRedemption, warning.AboveRedemptionUntested), words.EvidenceChapter,
		"A market value is above the share of credits that investors redeem.")
	add(GivesMainEvidence(r, plan.Fit), words.DropoffChapter,
		"Share prices show what traders pay around a dividend, and they may not be the investors who set the cost of capital.")
	add(withinFirmsCoversZero(r), words.ComparedChapter,
		"When each firm is compared only with itself, the drop-off cannot show that credits have any value.")
	add(GivesMainEvidence(r, plan.Tax) || GivesMainEvidence(r, plan.Ownership), words.UtilisationChapter,
		"Redemption and ownership count the credits that can be used, not what investors would pay for them.")
	add(len(dataFault(r)) == 0 && len(r.OpenFindings()) > 0, words.ChecksChapter,
		"The data checks found suspect values. None whose effect was measured changes the answer much.")
	if r.Dropoff != nil && len(r.Dropoff.WarningDetails) > 0 {
		add(true, words.DropoffChapter, "The drop-off's regression is subject to "+warningCount(r.Dropoff.WarningDetails)+".")
	}
	if r.Sample != nil && len(r.Sample.WarningDetails) > 0 {
		add(true, words.DropoffChapter, "The choice of dividends for the drop-off is subject to "+warningCount(r.Sample.WarningDetails)+".")
	}
	for _, w := range r.UnmatchedAcceptances() {
		add(true, words.ChecksChapter, prose.Sentence(w.ForReader()))
	}
	return limits
}
