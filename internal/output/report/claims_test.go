package report_test

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

// claim is a sentence that the first page may have, and when it is true of results.json. In its form, each _ stands
// for some words or figures, which holds is given in order.
type claim struct {
	form  string
	holds func(r facts, said []string) bool
}

// facts is results.json, as read back. What the claims need is worked out afresh from it.
type facts struct{ *study.Result }

type rows []gamma.EvidenceRow

func (r facts) main(view gamma.View) rows {
	if r.Gamma == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(r.Gamma.Evidence.Rows), func(row gamma.EvidenceRow) bool {
		return row.Role != gamma.Main || view != "" && row.Theta.View != view
	})
}

func (rs rows) some(test func(gamma.EvidenceRow) bool) bool { return slices.ContainsFunc(rs, test) }

func (rs rows) ends() (low, high gamma.EvidenceRow) {
	byGamma := func(a, b gamma.EvidenceRow) int { return cmp.Compare(a.Gamma, b.Gamma) }
	return slices.MinFunc(rs, byGamma), slices.MaxFunc(rs, byGamma)
}

func (rs rows) span() string {
	low, high := rs.ends()
	return words.ShortRange(low.Gamma, high.Gamma)
}

func (rs rows) setFToOne() bool {
	return !rs.some(func(row gamma.EvidenceRow) bool { return row.Distribution.ID != "full" })
}

func isWeighed(row gamma.EvidenceRow) bool { return row.Share > 0 }

// source names the data behind a figure from its id alone.
func source(id string) string {
	for prefix, name := range map[string]string{
		"dropoff": "share prices", "futures": "futures", "ownership": "share ownership", "accounts": "company accounts",
		"redemption": "tax statistics", "balance": "tax statistics", "dividend": "tax statistics", "full": "an assumption",
	} {
		if strings.HasPrefix(id, prefix) {
			return name
		}
	}
	if id == "" {
		return "an assumption"
	}
	return "quoted figures"
}

// restsOn reports whether the words name just the sources that have weight, or the heaviest "and other evidence".
func restsOn(said string, weights []gamma.Weighting) bool {
	shares := map[string]float64{}
	for _, w := range weights {
		if w.Share > 0 {
			shares[source(w.ID)] += w.Share
		}
	}
	named := strings.Split(said, " and ")
	if named[len(named)-1] == "other evidence" {
		return len(shares) > 2 && shares[named[0]] >= 1/float64(len(shares))
	}
	return len(named) == len(shares) && !slices.ContainsFunc(named, func(name string) bool { return shares[name] == 0 })
}

func isStated(weights []gamma.Weighting) bool { return restsOn("an assumption", weights) }

func (r facts) lacksF() bool { return r.Utilisation.Tax == nil && r.Utilisation.Accounts == nil }

func (r facts) hasFewFirms() bool {
	return r.main(gamma.MarketValue).some(func(row gamma.EvidenceRow) bool {
		if row.Theta.ID == "futures" {
			return r.Futures.Shares.Identification.EffectiveFirms < 4
		}
		return source(row.Theta.ID) == "share prices" && r.Dropoff.Identification.EffectiveFirms < 4
	})
}

func (r facts) openFindings() []sample.Finding {
	return slices.DeleteFunc(slices.Clone(r.Checks), func(f sample.Finding) bool { return f.Accepted || !f.Reaches })
}

func (r facts) hasFaultThatMovesTheta() bool {
	return slices.ContainsFunc(r.openFindings(), func(f sample.Finding) bool {
		return f.Theta != nil && f.ThetaWithout != nil && math.Abs(*f.Theta-*f.ThetaWithout) >= 0.02
	})
}

// unsafe returns words that the first page must have.
func (r facts) unsafe() (must []string) {
	for phrase, holds := range map[string]bool{
		"are simulated":   r.Simulated,
		fewFirms:          r.hasFewFirms(),
		"suspected fault": r.hasFaultThatMovesTheta(),
		noF:               r.Gamma != nil && r.lacksF() && *r.Settings.Gamma.Defaults && r.Decision() == nil,
	} {
		if holds {
			must = append(must, phrase)
		}
	}
	return must
}

func (r facts) allAre(group dropoff.FrankingGroup) bool {
	return r.Dropoff.Theta == nil && slices.ContainsFunc(r.Dropoff.Ratios, func(g dropoff.GroupRatio) bool {
		return g.Group == group && g.Events == r.Dropoff.Events
	})
}

func (r facts) linesWarn(codes ...warning.Code) bool {
	return slices.ContainsFunc(r.Lines(), func(l gamma.Estimate) bool { return warning.Has(l.WarningDetails, codes...) })
}

// lastYears returns the years in which the data behind the answer end, by source.
func (r facts) lastYears() map[string]int {
	used := r.main("")
	if used.some(isWeighed) {
		used = slices.DeleteFunc(used, func(row gamma.EvidenceRow) bool { return !isWeighed(row) })
	}
	var figures []gamma.Quantity
	for _, row := range used {
		figures = append(figures, row.Theta)
		if d := r.Decision(); d == nil || d.DistributionWeights == nil {
			figures = append(figures, row.Distribution)
		}
	}
	for _, w := range cmp.Or(r.Decision(), &gamma.Decision{}).DistributionWeights {
		figures = append(figures, w.Quantity)
	}
	years := map[string]int{}
	for _, q := range figures {
		if q.To != 0 {
			years[source(q.ID)] = max(years[source(q.ID)], q.To.Time().Year())
		}
	}
	return years
}

func isSide(said string, value, from float64) bool {
	return said == "lower" && value < from || said == "higher" && value > from
}

func viewClaim(subject string, view gamma.View) claim {
	return claim{subject + " a _ γ._", func(r facts, said []string) bool {
		low, high := r.main(view).ends()
		hasNoWeight := !r.main(view).some(isWeighed) && r.main("").some(isWeighed)
		return isSide(said[0], low.Gamma, r.Decision().Gamma) && isSide(said[0], high.Gamma, r.Decision().Gamma) &&
			(said[1] == " The decision gives them no weight.") == hasNoWeight
	}}
}

func when(holds func(facts) bool) func(facts, []string) bool {
	return func(r facts, _ []string) bool { return holds(r) }
}

var answerClaims = []claim{
	{"γ is the share of company tax that shareholders get back as franking credits.", func(facts, []string) bool { return true }},
	{noGamma, when(func(r facts) bool { return r.Gamma == nil })},
	{"There is not enough data to estimate it.", when(func(r facts) bool { return r.Gamma == nil })},
	{"Company accounts show that companies pay out _ of their credits.", func(r facts, said []string) bool {
		return said[0] == doc.Share.Format(*r.Utilisation.Accounts.Pooled.Rate)
	}},
	{"γ = _", func(r facts, said []string) bool {
		if d := r.Decision(); d != nil {
			return said[0] == words.Short(d.Gamma)
		}
		isThetaOnly := r.lacksF() && *r.Settings.Gamma.Defaults
		return said[0] == r.main("").span() && !isThetaOnly
	}},
	{"θ = _", func(r facts, said []string) bool { return said[0] == r.main("").span() && r.main("").setFToOne() }},
	{"It is the share of credits paid out (F)_ times their value (θ).", func(r facts, said []string) bool {
		return (said[0] == ", here set to 1,") == r.main("").setFToOne()
	}},
	{"This estimate rests on what the market pays for credits.", when(func(r facts) bool {
		return len(r.main(gamma.MarketValue)) == len(r.main(""))
	})},
	{"This estimate rests on how many credits investors can use.", when(func(r facts) bool {
		return len(r.main(gamma.Utilisation)) == len(r.main(""))
	})},
	{"What the market pays gives _; what investors can use gives _.", func(r facts, said []string) bool {
		return said[0] == r.main(gamma.MarketValue).span() && said[1] == r.main(gamma.Utilisation).span()
	}},
	{"The decision is a weighted mean of the estimates below, resting on _.", func(r facts, said []string) bool {
		var weights []gamma.Weighting
		for _, l := range r.Lines() {
			weights = append(weights, gamma.Weighting{Quantity: l.Theta, Share: l.Weight})
		}
		return r.Decision().FromLines && restsOn(said[0], weights)
	}},
	{"The decision states γ directly, and the evidence below is for comparison.", when(func(r facts) bool {
		return r.Decision().Theta == nil
	})},
	{"The decision is a distribution rate (F) of _ times a _ (θ) of _.", func(r facts, said []string) bool {
		d := r.Decision()
		rest := words.Short(*d.Theta)
		if d.Retained != 0 {
			rest += ", plus retained credits"
		}
		if math.Abs(*d.Distribution**d.Theta+(1-*d.Distribution)*d.Retained-d.Gamma) > 1e-9 {
			rest += ", rounded"
		}
		isUse := !slices.ContainsFunc(d.ThetaWeights, func(w gamma.Weighting) bool { return w.View != gamma.Utilisation })
		return said[0] == words.Short(*d.Distribution) && (said[1] == "utilisation rate") == isUse && said[2] == rest
	}},
	{"Both are stated, not estimated.", when(func(r facts) bool {
		return isStated(r.Decision().DistributionWeights) && isStated(r.Decision().ThetaWeights)
	})},
	{"F, the share of credits paid out, and θ, their value, both rest on _.", func(r facts, said []string) bool {
		return restsOn(said[0], r.Decision().DistributionWeights) && restsOn(said[0], r.Decision().ThetaWeights)
	}},
	{"F, the share of credits paid out, is stated; θ, their value, rests on _.", func(r facts, said []string) bool {
		return isStated(r.Decision().DistributionWeights) && restsOn(said[0], r.Decision().ThetaWeights)
	}},
	{"F, the share of credits paid out, rests on _; θ, their value, on _.", func(r facts, said []string) bool {
		return restsOn(said[0], r.Decision().DistributionWeights) && restsOn(said[1], r.Decision().ThetaWeights)
	}},
}

// judge returns why a sentence is not known to be true, or "". The first claim whose form fits decides.
func (r facts) judge(sentence string) string {
	for _, c := range slices.Concat(answerClaims, findingClaims, limitClaims) {
		form := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(c.form), "_", "(.*?)") + "$")
		said := form.FindStringSubmatch(sentence)
		if said != nil && c.holds(r, said[1:]) {
			return ""
		} else if said != nil {
			return "false"
		}
	}
	return "unknown"
}

func TestASentenceThatIsFalseOrUnknownIsCaught(t *testing.T) {
	r := facts{Result: &study.Result{Gamma: &gamma.Result{Decision: &gamma.Decision{Gamma: 0.25}}}}
	Equal(t, "true", r.judge("γ = 0.25"), "")
	Equal(t, "false", r.judge("γ = 0.35"), "false")
	Equal(t, "unknown", r.judge("The evidence is strong."), "unknown")
}
