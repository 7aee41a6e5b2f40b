package study

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/setting"
	"example.com/gamma/internal/support/warning"
	"example.com/gamma/regress"
)

func mainFit(ctx context.Context, sample *sample, s Settings) (*Dropoff, error) {
	spec := s.Spec()
	events, err := sample.at(spec, sample.kept)
	if err != nil {
		return nil, err
	}
	result, reading, err := dropoff.Read(ctx, events, spec, s.inference(s.Fit.Cov), s.Fit.FixedA)
	if err != nil {
		return nil, warning.New(warning.NoFit, warning.Shown("specification", spec), warning.Because(err))
	}
	sample.fits[result.Spec] = result
	d := &Dropoff{Result: result, Reading: reading, Periods: []dropoff.Comparison{}}
	if len(sample.rules.Exclusions) == 0 {
		return d, nil
	}
	rules := sample.rules
	rules.Exclusions = nil
	events, _ = sample.at(spec, dropoff.Kept(sample.apply(rules).Events)) // it has just worked
	whole, err := dropoff.Fit(ctx, events, spec, s.inference(s.Fit.Cov))
	if err != nil {
		warning.Add(&d.Warnings, &d.WarningDetails, warning.New(warning.NoFitWithoutExclusions, warning.Because(err)))
		return d, nil
	}
	d.WithExcluded = &whole
	return d, nil
}

// splitter is a way to divide the sample, under the name that a study gives it.
type splitter struct {
	name  string
	split func([]dropoff.Event) dropoff.Split
}

func (s Settings) splitters() []splitter {
	p := s.Periods
	return []splitter{
		{name: "year", split: dropoff.ByYear},
		{name: "rolling", split: func(e []dropoff.Event) dropoff.Split { return dropoff.Rolling(e, p.RollingYears) }},
		{name: "expanding", split: dropoff.Expanding},
		{name: "regime", split: func(e []dropoff.Event) dropoff.Split { return dropoff.ByRegime(e, p.Regimes) }},
		{name: "size", split: func(e []dropoff.Event) dropoff.Split { return dropoff.BySize(e, p.Groups) }},
		{name: "yield", split: func(e []dropoff.Event) dropoff.Split { return dropoff.ByYield(e, p.Groups) }},
	}
}

func splitNames() (names []string) {
	for _, known := range (Settings{}).splitters() {
		names = append(names, known.name)
	}
	return names
}

func periods(ctx context.Context, sample *sample, s Settings, progress Progress) ([]dropoff.Comparison, error) {
	events, _ := sample.at(s.Spec(), sample.kept) // it worked for the main fit
	var splits []dropoff.Split
	for _, known := range s.splitters() {
		if slices.Contains(s.Periods.By, known.name) {
			splits = append(splits, known.split(events))
		}
	}
	for _, date := range s.Periods.Breaks {
		splits = append(splits, dropoff.Around(events, date))
	}
	comparisons := []dropoff.Comparison{}
	step := progress.Start("periods", len(splits))
	for _, split := range splits {
		if len(split.Parts) > 0 {
			c, err := dropoff.Compare(ctx, split, s.Spec(), s.inference(s.Fit.Cov))
			if err != nil {
				return comparisons, err
			}
			comparisons = append(comparisons, c)
		}
		step()
	}
	return comparisons, nil
}

func orOnly[T setting.Rate | []string](choices []T, only T) []T {
	if len(choices) == 0 {
		return []T{only}
	}
	return choices
}

// gridSamples returns the kept events under each distinct choice of filters.
func gridSamples(sample *sample, s Settings) []dropoff.Sample {
	var samples []dropoff.Sample
	for _, types := range orOnly(s.Grid.SecurityTypes, s.Sample.SecurityTypes) {
		for _, yield := range orOnly(s.Grid.MaxYields, *s.Sample.MaxYield) {
			for _, share := range orOnly(s.Grid.MinCapShares, *s.Sample.MinCapShare) {
				rules := sample.rules
				rules.SecurityTypes = securityTypes(types)
				rules.MaxYield = float64(yield)
				rules.MinCapShare = float64(share)
				if !sample.hasCaps {
					rules.MinCapShare = 0 // skipped, as the sample's warning says
				}
				choice := dropoff.SampleChoice{
					MaxYield:      rules.MaxYield,
					MinCapShare:   rules.MinCapShare,
					SecurityTypes: cmp.Or(strings.Join(rules.SecurityTypes, "+"), AllTypes),
				}
				if !slices.ContainsFunc(samples, func(s dropoff.Sample) bool { return s.Choice == choice }) {
					samples = append(samples, dropoff.Sample{
						Choice: choice,
						Events: dropoff.Kept(sample.apply(rules).Events),
					})
				}
			}
		}
	}
	return samples
}

func grid(ctx context.Context, sample *sample, s Settings, progress Progress) (*dropoff.Grid, error) {
	samples := gridSamples(sample, s)
	specs := s.specs(sample.windowsOf(s.Grid.Windows, s.Spec()))
	result, err := dropoff.RunGrid(
		ctx,
		samples,
		specs,
		s.inference(s.Grid.Cov),
		progress.Start("grid", len(samples)*len(specs)),
	)
	return &result, err
}

func influence(ctx context.Context, sample *sample, s Settings) (*dropoff.InfluenceResult, error) {
	events, err := sample.at(s.Spec(), sample.kept)
	if err != nil {
		return nil, err
	}
	measure := dropoff.Influence
	if s.Method == firstMethod {
		measure = dropoff.InfluenceAsFirstReleased
	}
	result, err := measure(ctx, events, s.Spec(), s.Influence.Steps)
	if err != nil {
		return nil, warning.New(warning.NoInfluence, warning.Because(err))
	}
	return &result, nil
}

// placebo tests each specification on days when nothing went ex. The main one gets the interval that
// the report gives it, and the others a cheaper one.
func placebo(
	ctx context.Context,
	sample *sample,
	s Settings,
	specs []dropoff.Spec,
	progress Progress,
) ([]dropoff.PlaceboResult, error) {
	if sample.panel == nil {
		return nil, warning.New(warning.TableHasNoOtherDays)
	}
	shifts := dropoff.PlaceboShifts(s.Placebo.Nearest, s.Placebo.Farthest)
	run := func(specs []dropoff.Spec, kind regress.CovarianceKind, replicates int) ([]dropoff.PlaceboResult, error) {
		in := s.inference(kind)
		in.Replicates = replicates
		return dropoff.Placebo(ctx, sample.panel, sample.kept, specs, shifts, in, progress.Start("placebo", len(shifts)))
	}
	at := slices.IndexFunc(specs, s.IsMain)
	if at < 0 || s.Method == firstMethod {
		return run(specs, s.Grid.Cov, s.Placebo.Bootstrap)
	}
	main, err := run(specs[at:at+1], cmp.Or(s.Fit.Cov, s.Grid.Cov), max(s.Placebo.MainBootstrap, s.Placebo.Bootstrap))
	if err != nil {
		return nil, err
	}
	others, err := run(slices.Delete(slices.Clone(specs), at, at+1), s.Grid.Cov, s.Placebo.Bootstrap)
	if err != nil {
		return nil, err
	}
	return slices.Insert(others, at, main...), nil
}
