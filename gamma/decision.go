package gamma

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/warning"
)

// Weighting is a θ or a distribution rate, with the weight that someone gives it.
type Weighting struct {
	Quantity
	Weight float64 `json:"weight"`
	Share  float64 `json:"share"` // the weight over the sum of the weights; [Judgement.Decide] sets it
}

// Judgement is how someone chooses one γ: from weights on F and on θ, or as a bare figure.
// A number that they simply state is a Quantity with no ID.
type Judgement struct {
	Name, Reason        string
	Distribution, Theta []Weighting
	Retained            float64  // θr
	Gamma               *float64 // in place of all three
	Round               float64  // to the nearest multiple of this, or not at all if it is zero
}

// Decision is one γ that someone has chosen. It is not evidence, so it moves no range.
type Decision struct {
	Name         string   `json:"name"`
	Reason       string   `json:"reason"`
	Distribution *float64 `json:"distribution"` // with Theta, nil for a bare γ
	Theta        *float64 `json:"theta"`
	Retained     float64  `json:"retained_theta"`
	Unrounded    float64  `json:"unrounded"` // F·θ + (1 − F)·θr
	Round        float64  `json:"round,omitempty"`
	Gamma        float64  `json:"gamma"`

	DistributionWeights []Weighting `json:"distribution_weights"`
	ThetaWeights        []Weighting `json:"theta_weights"`
	// FromLines is set where it is the weighted mean of the lines of evidence, and has no weights of its own.
	FromLines bool `json:"from_line_weights,omitempty"`

	// ThetaSE is the sampling error of θ, and SE that of the unrounded γ at a fixed F. They are nil where
	// there is none, or where it is not known how the errors of the weighted figures move together.
	ThetaSE *float64 `json:"theta_se"`
	SE      *float64 `json:"se"`
	// BreakEven is set for a position that has an F, beside a decision.
	BreakEven *BreakEven `json:"break_even,omitempty"`

	warning.List
}

// BreakEven is the θ at which a position's F gives the decision's γ.
type BreakEven struct {
	Theta float64  `json:"theta"`
	Lines []string `json:"lines"` // whose interval of θ holds it
}

// Decide works out the γ. sampled gives the estimates whose errors are known to move together.
func (j Judgement) Decide(sampled ...Sampled) (Decision, error) {
	d := Decision{Name: j.Name, Reason: j.Reason, Retained: j.Retained, Round: j.Round, List: warning.ListOf()}
	if !(j.Round >= 0 && j.Round <= 1) {
		return Decision{}, fmt.Errorf("round is %g; it must be 0 to 1, as 0.05", j.Round)
	}
	if !(j.Retained >= 0 && j.Retained <= 1) {
		return Decision{}, fmt.Errorf("retained_theta is %g; it must be 0 to 1", j.Retained)
	}
	if j.Gamma != nil {
		if j.Distribution != nil || j.Theta != nil || j.Retained != 0 {
			return Decision{}, errors.New("give gamma alone, or distribution and theta, not both")
		}
		d.Unrounded = *j.Gamma
		return d.rounded()
	}
	if j.Distribution == nil || j.Theta == nil {
		return Decision{}, errors.New("give both distribution and theta, or gamma alone")
	}
	var err error
	d.DistributionWeights, err = withShares(j.Distribution)
	if err != nil {
		return Decision{}, fmt.Errorf("distribution: %w", err)
	}
	d.ThetaWeights, err = withShares(j.Theta)
	if err != nil {
		return Decision{}, fmt.Errorf("theta: %w", err)
	}
	f := mean(d.DistributionWeights)
	theta := mean(d.ThetaWeights)
	d.Distribution = &f
	d.Theta = &theta
	d.Unrounded = Line{Retained: j.Retained}.at(f, theta)
	d.ThetaSE = errorOfMean(d.ThetaWeights, sampled)
	if d.ThetaSE != nil {
		d.SE = new(math.Abs(f) * *d.ThetaSE)
	}
	return d.rounded()
}

// rounded sets γ, unless only the rounding would take it above 1.
func (d Decision) rounded() (Decision, error) {
	d.Gamma = roundHalfUp(d.Unrounded, d.Round)
	if d.Gamma > 1 && d.Unrounded <= 1 {
		const tooCoarse = "round is %g, which takes γ from %.4g to %g, above 1; use one that divides 1, as 0.05"
		return Decision{}, fmt.Errorf(tooCoarse, d.Round, d.Unrounded, d.Gamma)
	}
	return d, nil
}

func withShares(weights []Weighting) ([]Weighting, error) {
	total := 0.0
	for _, w := range weights {
		if !(w.Weight >= 0) || math.IsInf(w.Weight, 0) {
			return nil, fmt.Errorf("the weight of %s is %g; it must be zero or more", w.ID, w.Weight)
		}
		total += w.Weight
	}
	if total == 0 || math.IsInf(total, 0) {
		return nil, fmt.Errorf("the weights add to %g; give at least one a weight above zero", total)
	}
	shared := slices.Clone(weights)
	for i := range shared {
		shared[i].Share = shared[i].Weight / total
	}
	return shared, nil
}

func mean(weights []Weighting) (sum float64) {
	for _, w := range weights {
		sum += w.Share * w.Value
	}
	return sum
}

// errorOfMean is √(w′Vw) over the figures that have sampling error. One alone keeps its own error.
func errorOfMean(weights []Weighting, sampled []Sampled) *float64 {
	var uncertain []Weighting
	var influences []Sampled
	for _, w := range weights {
		i := slices.IndexFunc(sampled, func(s Sampled) bool { return s.ID == w.ID })
		if w.Share == 0 || w.SE == nil && i < 0 {
			continue
		}
		uncertain = append(uncertain, w)
		if i >= 0 {
			influences = append(influences, sampled[i])
		}
	}
	if len(uncertain) == 1 && uncertain[0].SE != nil {
		return new(uncertain[0].Share * *uncertain[0].SE)
	}
	if uncertain == nil || len(influences) < len(uncertain) {
		return nil
	}
	variance := 0.0
	for i, one := range influences {
		for k, other := range influences {
			variance += uncertain[i].Share * uncertain[k].Share * one.covariance(other)
		}
	}
	return new(math.Sqrt(variance))
}

// roundHalfUp rounds to the nearest multiple. A half that binary fractions leave a hair short still goes up.
func roundHalfUp(v, multiple float64) float64 {
	if multiple == 0 {
		return v
	}
	const hair, places = 1e-9, 1e12
	rounded := math.Floor(v/multiple+0.5+hair) * multiple
	return math.Round(rounded*places) / places
}

// WeightedLines returns the weighted mean of the lines as a decision, or nil where they have no weights.
// F is ΣwF/Σw, θ is ΣwFθ/ΣwF and θr is Σw(1 − F)θr/Σw(1 − F), so that they give that same γ.
func (r Result) WeightedLines() *Decision {
	if r.Weighted == nil {
		return nil
	}
	var weight, distributed, ofDistributed, ofRetained float64
	for _, l := range r.Lines {
		weight += l.Weight
		distributed += l.Weight * l.Distribution.Value
		ofDistributed += l.Weight * l.Distribution.Value * l.Theta.Value
		ofRetained += l.Weight * (1 - l.Distribution.Value) * l.Retained
	}
	d := &Decision{Unrounded: r.Weighted.Gamma, Gamma: r.Weighted.Gamma, FromLines: true, List: warning.ListOf()}
	if distributed != 0 {
		d.Distribution = new(distributed / weight)
		d.Theta = new(ofDistributed / distributed)
	}
	if ofRetained != 0 && weight != distributed {
		d.Retained = ofRetained / (weight - distributed)
	}
	return d
}

// BreakEvenWith returns the θ at which the position gives another γ, or nil where it has no F above zero.
func (d Decision) BreakEvenWith(gamma float64, lines []Estimate) *BreakEven {
	if d.Distribution == nil || *d.Distribution <= 0 {
		return nil
	}
	f := *d.Distribution
	b := &BreakEven{Theta: (gamma - (1-f)*d.Retained) / f, Lines: []string{}}
	for _, l := range lines {
		if l.Theta.Low != nil && *l.Theta.Low <= b.Theta && b.Theta <= *l.Theta.High {
			b.Lines = append(b.Lines, l.Name)
		}
	}
	return b
}

// Holding returns the lines whose interval holds a γ. A line with none holds only its own γ, to three places.
func (r Result) Holding(gamma float64) (lines []Estimate) {
	const lastPlace = 0.0005
	for _, l := range r.Lines {
		low := *cmp.Or(l.Low, new(l.Gamma-lastPlace))
		high := *cmp.Or(l.High, new(l.Gamma+lastPlace))
		if l.unbounded() || low <= gamma && gamma <= high {
			lines = append(lines, l)
		}
	}
	return lines
}

// Pair is the γ of one F with one θ.
type Pair struct {
	Distribution string  `json:"distribution"`
	Theta        string  `json:"theta"`
	Gamma        float64 `json:"gamma"`
	// MixesMeasures is set where F is on one measure of the tax statistics, and θ on the other.
	MixesMeasures bool `json:"mixes_measures"`
}

// Choices is every F and every θ that there is to choose from, with the γ of each pair.
type Choices struct {
	Distributions []Quantity `json:"distributions"`
	Thetas        []Quantity `json:"thetas"`
	Pairs         []Pair     `json:"pairs"` // θ by θ, and within each in the order of Distributions
}

// Cross gives γ = F × θ for every pair.
func Cross(distributions, thetas []Quantity) Choices {
	c := Choices{Distributions: distributions, Thetas: thetas, Pairs: []Pair{}}
	for _, theta := range thetas {
		for _, f := range distributions {
			c.Pairs = append(c.Pairs, Pair{
				Distribution:  f.ID,
				Theta:         theta.ID,
				Gamma:         f.Value * theta.Value,
				MixesMeasures: f.MixesMeasuresWith(theta),
			})
		}
	}
	return c
}
