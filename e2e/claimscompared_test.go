package e2e

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/sections"
)

// isWithinFirms checks the figures in a clause on θ within firms.
func (r facts) isWithinFirms(clause string) bool {
	var own, bases []string
	for _, fit := range r.Compared {
		if fit.Approach == sections.WithinFirms && fit.Difference != nil {
			own = append(own, figure(fit.Theta.Value))
			bases = append(bases, figure(fit.Theta.Value-fit.Difference.Value))
		}
	}
	if strings.HasPrefix(clause, "no firm's franking changed") {
		return own == nil && !slices.ContainsFunc(r.Compared, func(fit sections.ComparedFit) bool {
			return fit.Identification.ChangedFirms > 0
		})
	}
	isUnsaid := func(theta string) bool { return !strings.Contains(clause, theta) }
	return own != nil && !slices.ContainsFunc(own, isUnsaid) &&
		strings.HasSuffix(clause, "against "+inWords(bases)+" as estimated")
}

func (r facts) spansOtherApproaches(clause string) bool {
	thetas := map[dropoff.ExPrice][]float64{}
	for _, fit := range r.Compared {
		isOther := fit.Approach != sections.AsEstimated && fit.Approach != sections.WithinFirms
		if isOther && fit.Theta != nil && fit.Converged {
			thetas[fit.ExPrice] = append(thetas[fit.ExPrice], fit.Theta.Value)
		}
	}
	for hour, own := range thetas {
		if !strings.Contains(clause, " "+spanOf(own)+" at the "+string(hour)) {
			return false
		}
	}
	return len(thetas) > 0 && strings.Count(clause, " at the ") == len(thetas)
}

func (r facts) testsDifferences(clause string) bool {
	var ps []float64
	isSound := map[dropoff.Window]bool{}
	for _, fit := range r.Compared {
		hasFirms := fit.Identification.EffectiveFirms >= 4
		if fit.Approach == sections.AsEstimated {
			isSound[fit.Window] = hasFirms
		} else if fit.P != nil && hasFirms && isSound[fit.Window] {
			ps = append(ps, *fit.P)
		}
	}
	if ps == nil {
		return !strings.HasPrefix(clause, "of ")
	}
	isNone := slices.Min(ps) >= 0.05/float64(len(ps))
	return strings.HasPrefix(clause, fmt.Sprintf("of %d ", len(ps))) && isNone == strings.Contains(clause, "none is")
}

// comparesAsSaid checks each clause of the sentence on who is compared.
func (r facts) comparesAsSaid(sentence string) bool {
	for clause := range strings.SplitSeq(strings.ToLower(strings.TrimSuffix(sentence, ".")), "; ") {
		holds := r.testsDifferences
		if strings.HasPrefix(clause, "no firm's") || strings.HasPrefix(clause, "within firms") {
			holds = r.isWithinFirms
		} else if strings.HasPrefix(clause, "allowing for") || strings.HasPrefix(clause, "from before") {
			holds = r.spansOtherApproaches
		}
		if !holds(clause) {
			return false
		}
	}
	return true
}

func comparedClaim(start string) claim {
	return claim{start + "_", func(r facts, said []string) bool { return r.comparesAsSaid(start + said[0]) }}
}

var comparedClaims = []claim{
	comparedClaim("No firm's franking changed"),
	comparedClaim("Within firms"),
	comparedClaim("Allowing for"),
	comparedClaim("From before the cum day"),
}
