package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/input/config"
)

func (r *runner) fit(ctx context.Context) error {
	s := r.Settings
	defer r.progress("fit", 1)()
	result, reading, err := dropoff.Read(ctx, r.kept, s.Spec(), s.inference(s.Fit.Cov), s.Fit.FixedA)
	if err != nil {
		return errors.New("the regression (" + s.Spec().String() + ") cannot be fitted: " + err.Error())
	}
	r.Dropoff = &Dropoff{Result: result, Reading: reading, Periods: []dropoff.Comparison{}}
	return nil
}

func splitNames() []string {
	return []string{"year", "rolling", "expanding", "regime", "size", "yield"}
}

func (r *runner) periods(ctx context.Context) error {
	s, p := r.Settings, r.Settings.Periods
	if r.Dropoff == nil {
		r.lacks(Periods, "%s", r.Why(Fit))
		return nil
	}
	splits := []dropoff.Split{dropoff.ByYear(r.kept), dropoff.Rolling(r.kept, p.RollingYears), dropoff.Expanding(r.kept),
		dropoff.ByRegime(r.kept, p.Regimes), dropoff.BySize(r.kept, p.Groups), dropoff.ByYield(r.kept, p.Groups)}
	step := r.progress("periods", len(splits))
	for i, split := range splits {
		if slices.Contains(p.By, splitNames()[i]) && len(split.Parts) > 0 {
			c, err := dropoff.Compare(ctx, split, s.Spec(), s.inference(s.Fit.Cov))
			if err != nil {
				return err
			}
			r.Dropoff.Periods = append(r.Dropoff.Periods, c)
		}
		step()
	}
	return nil
}

func orOnly[T config.Rate | []string](choices []T, only T) []T {
	if len(choices) == 0 {
		return []T{only}
	}
	return choices
}

func (r *runner) grid(ctx context.Context) error {
	s := r.Settings
	// Pricing the events is the slow part, so it is done once, with the filters that vary turned off.
	loosest := r.rules
	loosest.MaxYield, loosest.MinCapShare, loosest.SecurityTypes = 0, 0, nil
	candidates := dropoff.Kept(r.ledger(loosest).Events)
	var samples []dropoff.Sample
	for _, types := range orOnly(s.Grid.SecurityTypes, s.Sample.SecurityTypes) {
		for _, yield := range orOnly(s.Grid.MaxYields, *s.Sample.MaxYield) {
			for _, share := range orOnly(s.Grid.MinCapShares, *s.Sample.MinCapShare) {
				rules := dropoff.Rules{SecurityTypes: securityTypes(types), MaxYield: float64(yield), MinCapShare: float64(share)}
				if r.panel != nil && len(r.data.Market.Caps) == 0 {
					rules.MinCapShare = 0 // skipped, as the sample's warning says
				}
				choice := dropoff.SampleChoice{MaxYield: rules.MaxYield, MinCapShare: rules.MinCapShare, SecurityTypes: cmp.Or(strings.Join(rules.SecurityTypes, "+"), AllTypes)}
				if !slices.ContainsFunc(samples, func(s dropoff.Sample) bool { return s.Choice == choice }) {
					samples = append(samples, dropoff.Sample{Choice: choice, Events: dropoff.Kept(rules.Apply(candidates).Events)})
				}
			}
		}
	}
	specs := s.specs()
	grid, err := dropoff.RunGrid(ctx, samples, specs, s.inference(s.Grid.Cov), r.progress("grid", len(samples)*len(specs)))
	r.Grid = &grid
	return err
}

func (r *runner) influence(ctx context.Context) error {
	defer r.progress("influence", 1)()
	influence, err := dropoff.Influence(ctx, r.kept, r.Settings.Spec(), r.Settings.Influence.Steps)
	if err != nil {
		return errors.New("influence cannot be measured: " + err.Error())
	}
	r.Influence = &influence
	return nil
}

func (r *runner) placebo(ctx context.Context) (err error) {
	if r.panel == nil {
		return errors.New("the placebo needs prices on other days, which an event table lacks; load the market with \"ingest\"")
	}
	s := r.Settings
	shifts := dropoff.PlaceboShifts(s.Placebo.Nearest, s.Placebo.Farthest)
	in := dropoff.Inference{Covariance: s.Grid.Cov, Replicates: s.Placebo.Bootstrap, Seed: s.Seed}
	r.Placebo, err = dropoff.Placebo(ctx, r.panel, r.kept, s.specs(), shifts, in, r.progress("placebo", len(shifts)))
	return err
}
