package dropoff

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gamma/internal/support/lists"
)

// Reading reads a and θ together, after Handley (2008) §2.4–2.5.
type Reading struct {
	Region         []Point        `json:"joint_region"` // the edge of the joint 95% region
	GivenA         []Conditional  `json:"theta_given_a"`
	Tests          []Test         `json:"tests"`
	Ratios         []GroupRatio   `json:"drop_off_ratios"`
	Identification Identification `json:"identification"`
}

// Point is a pair of values of a and θ.
type Point struct {
	A     float64 `json:"a"`
	Theta float64 `json:"theta"`
}

// Conditional is θ with a held fixed: the regression of ΔP − a·D on FC.
type Conditional struct {
	A     float64   `json:"a"`
	Theta *Estimate `json:"theta"`
	Error string    `json:"error,omitempty"`
}

// Test is a two-sided t test, or a Wald test with its F statistic.
type Test struct {
	Null      string  `json:"null"`
	Statistic float64 `json:"statistic"`
	P         float64 `json:"p"`
}

// FrankingGroup is how fully a dividend is franked.
type FrankingGroup string

// The franking groups.
const (
	FullyFranked  FrankingGroup = "fully franked"
	PartlyFranked FrankingGroup = "partly franked"
	Unfranked     FrankingGroup = "unfranked"
)

// Group returns the event's franking group, allowing half a point for rounding at the top.
func (e Event) Group() FrankingGroup {
	switch {
	case e.Credit == 0:
		return Unfranked
	case e.FrankingPct >= 99.5:
		return FullyFranked
	}
	return PartlyFranked
}

// GroupRatio is the drop-off ratio ΔP/D of one franking group.
type GroupRatio struct {
	Group  FrankingGroup `json:"group"`
	Events int           `json:"events"`
	Firms  int           `json:"firms"`
	Mean   float64       `json:"mean"`
	Median float64       `json:"median"`
}

// Read fits one specification and reads its a and θ together, with θ at each of the fixed values of a.
func Read(ctx context.Context, events []Event, spec Spec, in Inference, fixedA []float64) (Result, Reading, error) {
	all := sampleOf(events)
	f, err := fit(ctx, all, spec, in)
	if err != nil {
		return Result{}, Reading{}, err
	}
	f.warnOfFewFirms()
	r := Reading{Region: f.JointRegion(), Tests: f.tests(), Ratios: f.ratios(), Identification: f.identification()}
	for _, a := range fixedA {
		r.GivenA = append(r.GivenA, conditional(ctx, a, all, spec, in))
	}
	return f.Result, r, ctx.Err()
}

// ThetaGivenA fits θ with a held fixed, and with the specification's constant. A fit that fails has an Error.
func ThetaGivenA(ctx context.Context, a float64, events []Event, spec Spec, in Inference) Conditional {
	return conditional(ctx, a, sampleOf(events), spec, in)
}

func conditional(ctx context.Context, a float64, of *sample, spec Spec, in Inference) Conditional {
	theta, err := thetaGiven(ctx, a, of, spec, in)
	if err != nil {
		return Conditional{A: a, Error: err.Error()}
	}
	return Conditional{A: a, Theta: theta}
}

func thetaGiven(ctx context.Context, a float64, of *sample, spec Spec, in Inference) (*Estimate, error) {
	f, problem, err := prepare(of, spec, in)
	if err != nil {
		return nil, err
	}
	problem.Y = slices.Clone(problem.Y) // the design is shared with every other fit of the sample
	floats.AddScaled(problem.Y, -a, problem.X[0])
	problem.X = problem.X[1:]
	if err := f.estimate(ctx, problem, in); err != nil {
		return nil, err
	}
	if !f.Converged {
		return nil, errNotConverged
	}
	return f.combination(1), nil
}

// JointRegion returns the edge of the joint 95% region of a and θ, or nil where there is none. It is
// the ellipse (b − b̂)'V⁻¹(b − b̂) = 2·F(0.95; 2, df).
func (r Result) JointRegion() []Point {
	if r.Correlation == nil {
		return nil
	}
	radius := math.Sqrt(r.DF * (math.Pow(0.05, -2/r.DF) - 1)) // F's quantile, in closed form for 2 degrees
	phase := math.Acos(max(-1, min(1, *r.Correlation)))
	points := make([]Point, 72)
	for i := range points {
		angle := 2 * math.Pi * float64(i) / float64(len(points))
		points[i].A = r.A.Value + radius*(*r.A.SE)*math.Cos(angle)
		points[i].Theta = r.Theta.Value + radius*(*r.Theta.SE)*math.Cos(angle+phase)
	}
	return points
}

func (f *fitted) tests() (tests []Test) {
	test := func(null string, e *Estimate, value float64) {
		if e != nil && e.SE != nil && *e.SE > 0 {
			t := (e.Value - value) / *e.SE
			tests = append(tests, Test{Null: null, Statistic: t, P: fSurvival(t*t, 1, *e.DF)})
		}
	}
	test("θ = 0", f.Theta, 0)
	test("a = 1", f.A, 1)
	if !f.Controls.Firm { // whose package is not that of the firms that do frank fully
		test("package = 1", f.Package, 1)
	}
	return tests
}

func fSurvival(x, d1, d2 float64) float64 { return distuv.F{D1: d1, D2: d2}.Survival(x) }

func (f *fitted) ratios() (groups []GroupRatio) {
	for _, group := range []FrankingGroup{FullyFranked, PartlyFranked, Unfranked} {
		events := filter(f.events, func(e *Event) bool { return e.Group() == group })
		if len(events) == 0 {
			continue
		}
		ratios := make([]float64, len(events))
		for i, e := range events {
			ratios[i] = f.drop(&events[i]) / e.Dividend
		}
		groups = append(groups, GroupRatio{
			Group:  group,
			Events: len(events),
			Firms:  len(numberFirms(events)),
			Mean:   stat.Mean(ratios, nil),
			Median: lists.Median(ratios),
		})
	}
	return groups
}
