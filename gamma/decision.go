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

	// RoundDistribution and RoundTheta round F and θ in the same way, before they are multiplied.
	RoundDistribution, RoundTheta float64
}

// Decision is one γ that someone has chosen. It is not evidence, so it moves no range.
type Decision struct {
	Name         string   `json:"name"`
	Reason       string   `json:"reason"`
	Distribution *float64 `json:"distribution"` // with Theta: after any rounding, and nil for a bare γ
	Theta        *float64 `json:"theta"`
	Retained     float64  `json:"retained_theta"`
	Unrounded    float64  `json:"unrounded"` // F·θ + (1 − F)·θr, before any rounding of F, θ or γ
	Round        float64  `json:"round,omitempty"`
	Gamma        float64  `json:"gamma"`

	RoundDistribution float64 `json:"round_distribution,omitempty"`
	RoundTheta        float64 `json:"round_theta,omitempty"`
	// UnroundedDistribution and UnroundedTheta are each set only if that figure is to be rounded.
	UnroundedDistribution *float64 `json:"unrounded_distribution,omitempty"`
	UnroundedTheta        *float64 `json:"unrounded_theta,omitempty"`

	InForce  *float64 `json:"in_force,omitempty"` // of a decision: the γ that applies until it takes effect
	Response string   `json:"response,omitempty"` // of a position: the decision-maker's reply to it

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
	if err := j.validate(); err != nil {
		return Decision{}, err
	}
	d := Decision{
		Name:              j.Name,
		Reason:            j.Reason,
		Retained:          j.Retained,
		Round:             j.Round,
		RoundDistribution: j.RoundDistribution,
		RoundTheta:        j.RoundTheta,
		List:              warning.ListOf(),
	}
	if j.Gamma != nil {
		d.Unrounded = *j.Gamma
		return d.rounded()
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

func (j Judgement) validate() error {
	isBare := j.Gamma != nil
	switch {
	case !(j.Retained >= 0 && j.Retained <= 1):
		return fmt.Errorf("retained_theta is %g; it must be 0 to 1", j.Retained)
	case isBare && (j.Distribution != nil || j.Theta != nil || j.Retained != 0):
		return errors.New("give gamma alone, or distribution and theta, not both")
	case isBare && (j.RoundDistribution != 0 || j.RoundTheta != 0):
		return errors.New("round_distribution and round_theta need distribution and theta; use round with gamma alone")
	case !isBare && (j.Distribution == nil || j.Theta == nil):
		return errors.New("give both distribution and theta, or gamma alone")
	}
	return nil
}

// rounded rounds F and θ, multiplies them, and then rounds γ.
func (d Decision) rounded() (Decision, error) {
	if d.RoundDistribution != 0 {
		f, err := roundWithinOne("round_distribution", "F", *d.Distribution, d.RoundDistribution)
		if err != nil {
			return Decision{}, err
		}
		d.UnroundedDistribution = d.Distribution
		d.Distribution = &f
	}
	if d.RoundTheta != 0 {
		theta, err := roundWithinOne("round_theta", "θ", *d.Theta, d.RoundTheta)
		if err != nil {
			return Decision{}, err
		}
		d.UnroundedTheta = d.Theta
		d.Theta = &theta
	}
	var err error
	d.Gamma, err = roundWithinOne("round", "γ", d.Product(), d.Round)
	if err != nil {
		return Decision{}, err
	}
	return d, nil
}

// Product is the γ that the decision's F and θ give, after their own rounding but before γ is rounded.
func (d Decision) Product() float64 {
	if d.RoundDistribution == 0 && d.RoundTheta == 0 {
		return d.Unrounded
	}
	return withoutBinaryError(Line{Retained: d.Retained}.at(*d.Distribution, *d.Theta))
}

// roundWithinOne rounds a figure, and refuses a multiple so coarse that rounding alone takes the figure above 1.
func roundWithinOne(key, symbol string, v, multiple float64) (float64, error) {
	if !(multiple >= 0 && multiple <= 1) {
		return 0, fmt.Errorf("%s is %g; it must be 0 to 1, such as 0.05", key, multiple)
	}
	rounded := roundHalfUp(v, multiple)
	if rounded > 1 && v <= 1 {
		const tooCoarse = "%s is %g, which takes %s from %.4g to %g, above 1; use one that divides 1, such as 0.05"
		return 0, fmt.Errorf(tooCoarse, key, multiple, symbol, v, rounded)
	}
	return rounded, nil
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

// roundHalfUp rounds to the nearest multiple. A half still goes up when floating point leaves it just short.
func roundHalfUp(v, multiple float64) float64 {
	const tolerance, finestMultiple = 1e-9, 1e-12
	if multiple < finestMultiple {
		return v
	}
	return withoutBinaryError(math.Floor(v/multiple+0.5+tolerance) * multiple)
}

// withoutBinaryError rounds to twelve places, so that 0.85 × 0.65 is written as 0.5525.
func withoutBinaryError(v float64) float64 { return math.Round(v*1e12) / 1e12 }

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
