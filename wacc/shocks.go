package wacc

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Shocks sets up Hathaway's simulation: an independent normal shock to each year's real revenue.
type Shocks struct {
	SD    float64 `json:"sd"`
	Draws int     `json:"draws"`
	Seed  uint64  `json:"seed"`
}

// Errors summarises one definition's valuation errors.
type Errors struct {
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
}

// ShockErrors is one definition's errors: raw, and less the perpetuity bias of the same draw and tax system.
type ShockErrors struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Raw      Errors `json:"raw"`
	Adjusted Errors `json:"bias_adjusted"`
}

// Simulation is the outcome of [Project.Simulate].
type Simulation struct {
	Shocks
	Insolvent   int           `json:"insolvent"` // draws left out because equity had no value
	Definitions []ShockErrors `json:"definitions"`
}

// Simulate revalues the project under each draw of shocks, at that draw's own gearing unless it is fixed.
func (p Project) Simulate(ctx context.Context, s Shocks) (Simulation, error) {
	err := cmp.Or(
		p.validateProject(),
		amount("simulation.sd", s.SD),
		within("simulation.draws", float64(s.Draws), 2, 1e6),
	)
	if err != nil {
		return Simulation{}, err
	}
	out := Simulation{Shocks: s}
	definitions := Hathaway()
	raw := make([][]float64, len(definitions))
	adjusted := make([][]float64, len(definitions))
	random := rand.New(rand.NewPCG(s.Seed, 0))
	base := p.Revenue
	p.Revenue = slices.Clone(base)
	for range s.Draws {
		if err := ctx.Err(); err != nil {
			return Simulation{}, err
		}
		for t := range base {
			p.Revenue[t] = base[t] + s.SD*random.NormFloat64()
		}
		v, err := p.value()
		if err != nil {
			out.Insolvent++
			continue
		}
		for i, d := range v.Definitions {
			bias := v.PerpetuityBias
			if d.Classical {
				bias = v.Definitions[slices.Index(definitions, classicalVanilla)].Error
			}
			raw[i] = append(raw[i], d.Error)
			adjusted[i] = append(adjusted[i], d.Error-bias)
		}
	}
	if s.Draws-out.Insolvent < 2 {
		return Simulation{}, errors.New("simulation.sd leaves the project insolvent in nearly every draw")
	}
	for i, d := range definitions {
		e := ShockErrors{ID: d.id, Name: d.name}
		e.Raw.Mean, e.Raw.SD = stat.MeanStdDev(raw[i], nil)
		e.Adjusted.Mean, e.Adjusted.SD = stat.MeanStdDev(adjusted[i], nil)
		out.Definitions = append(out.Definitions, e)
	}
	return out, nil
}
