package answer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// halfACent is the least difference in dollars that counts as one.
const halfACent = 0.005

// SubmissionsSection gives each position: what it submits, the response, and its effect in γ and dollars.
func SubmissionsSection(s *doc.Section, r *study.Result) {
	if r.Gamma == nil || len(r.Gamma.Positions) == 0 {
		return
	}
	s.Say("%s", submissionsLead(r))
	for i, p := range r.Gamma.Positions {
		addSubmission(s, r, i)
		if sentences := slices.Concat(workings(p), breakEvenSentences(p)); sentences != nil {
			s.Say("%s", strings.Join(sentences, " "))
		}
		s.Show(doc.NewTable("position-warnings", "").Warn(p.WarningDetails...))
	}
	s.Attach(PositionDollarTable(r))
}

// submissionsLead counts the positions on each side of the decision.
func submissionsLead(r *study.Result) string {
	positions := r.Gamma.Positions
	var gammas []float64
	for _, p := range positions {
		gammas = append(gammas, p.Gamma)
	}
	span := words.ShortRange(slices.Min(gammas), slices.Max(gammas))
	lead := fmt.Sprintf("The %s put γ at %s", words.Spelled(len(positions), "submission"), span)
	if len(positions) == 1 {
		lead = "The one submission puts γ at " + span
	}
	if d := r.Decision(); d != nil {
		lead += ", against the decision's " + words.Short(d.Gamma)
	}
	return lead + "."
}

// addSubmission adds what both the report and the brief say of one position.
func addSubmission(s *doc.Section, r *study.Result, position int) {
	p := r.Gamma.Positions[position]
	s.Subheading(p.Name)
	s.Say("%s", submittedSentence(r, p))
	s.Quote(paragraphs(p.Reason)...)
	for i, paragraph := range paragraphs(p.Response) {
		if i == 0 {
			paragraph = "Response: " + paragraph
		}
		s.Say("%s", paragraph)
	}
	if effect := effectSentences(r, position); effect != nil {
		s.Say("%s", strings.Join(effect, " "))
	}
}

func submittedSentence(r *study.Result, p gamma.Decision) string {
	s := "This submission is for a γ of " + words.Short(p.Gamma)
	if p.Distribution == nil {
		return s + "."
	}
	from := func(weights []gamma.Weighting) string {
		if sources := sourcesOf(r, weights); sources != "" {
			return " from " + sources
		}
		return ""
	}
	s += fmt.Sprintf(". It takes an F of %s%s, and a θ of %s%s.",
		words.Short(*p.Distribution), from(p.DistributionWeights), words.Short(*p.Theta), from(p.ThetaWeights))
	if p.Retained != 0 {
		s += " It values a retained credit at " + words.Short(p.Retained) + "."
	}
	return s
}

// effectSentences say what adopting a position would do to γ and to the networks' total revenue.
func effectSentences(r *study.Result, position int) []string {
	p := r.Gamma.Positions[position]
	own := revenueAt(r, valuation.AtPosition, position)
	d := r.Decision()
	if d == nil && own.Revenue == nil {
		return nil
	}
	if d == nil {
		return []string{fmt.Sprintf("It would allow revenue of %s %s.", doc.Millions.Format(*own.Revenue), dollarBasis(r))}
	}
	effect := "Adopting it would " + moveWords("γ", p.Gamma-d.Gamma)
	decided := revenueAt(r, valuation.AtDecision, 0)
	if own.Revenue == nil || decided.Revenue == nil {
		return []string{effect + "."}
	}
	gap := *own.Revenue - *decided.Revenue
	if math.Abs(gap) < halfACent {
		return []string{effect + ", and leave revenue unchanged."}
	}
	sentences := []string{effect + ", and " + revenueWords(gap) + " " + dollarBasis(r) + "."}
	if own.PerCustomer != nil {
		each := math.Abs(*own.PerCustomer - *decided.PerCustomer)
		sentences = append(sentences, "That is "+doc.Cents.Format(each)+" a customer a year.")
	}
	return append(sentences, atDecisionRate(r, *d, p, gap)...)
}

func dollarBasis(r *study.Result) string {
	return revenuePeriod(r.RevenueBasis) + " (nominal, undiscounted)"
}

func moveWords(subject string, move float64) string {
	switch size := words.Short(math.Abs(move)); {
	case math.Abs(move) < 1e-12:
		return "leave " + subject + " unchanged"
	case size == words.Short(0):
		return "change " + subject + " by less than 0.01"
	case move < 0:
		return "lower " + subject + " by " + size
	default:
		return "raise " + subject + " by " + size
	}
}

func revenueWords(gap float64) string {
	switch {
	case math.Abs(gap) < halfACent:
		return "leave revenue unchanged"
	case gap < 0:
		return "lower revenue by " + doc.Millions.Format(-gap)
	}
	return "raise revenue by " + doc.Millions.Format(gap)
}

// atDecisionRate values a position's γ at the decision's F. Where θ moves the cost of equity, two parties' dollars
// differ by their F as well as by their γ. It speaks where that would surprise a reader: where either has no F of its
// own, or where the difference in F reverses the gap.
func atDecisionRate(r *study.Result, d, p gamma.Decision, gap float64) []string {
	if !r.RevenueBasis.MovesWithTheta {
		return nil
	}
	like := d
	like.Gamma = p.Gamma
	revenue := r.Networks().At(valuation.DecisionPoint(like)).Revenue
	if revenue == nil {
		return nil
	}
	likeGap := *revenue - *revenueAt(r, valuation.AtDecision, 0).Revenue
	isReversed := math.Abs(likeGap) < halfACent || gap*likeGap < 0
	hasBothRates := d.Distribution != nil && p.Distribution != nil
	if revenueWords(likeGap) == revenueWords(gap) || hasBothRates && !isReversed {
		return nil
	}
	return []string{
		"In this model θ also moves the cost of equity, and the two are valued at different distribution rates.",
		"At the same rate as the decision, this γ would " + revenueWords(likeGap) + ".",
	}
}

func breakEvenSentences(p gamma.Decision) []string {
	if p.BreakEven == nil {
		return nil
	}
	return []string{"At this F, the decision's γ would need a θ of " + words.Short(p.BreakEven.Theta) + "."}
}
