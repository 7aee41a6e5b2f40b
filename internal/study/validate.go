package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/check"
	"example.com/gamma/internal/support/setting"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

const (
	maxCells      = 100_000
	maxReplicates = 1_000_000
)

func between(key string, v, lowest, highest int) error {
	if v < lowest || v > highest {
		return fmt.Errorf(
			"%s is %d; it must be %d to %s",
			key,
			v,
			lowest,
			strings.Replace(fmt.Sprint(highest), "1000000", "1,000,000", 1),
		)
	}
	return nil
}

func fractions(key string, rates ...setting.Rate) error {
	for _, r := range rates {
		if !(r >= 0 && r <= 1) {
			return fmt.Errorf(`%s is %g; it must be 0 to 1, as 0.1 or "10%%"`, key, r)
		}
	}
	return nil
}

func among[T ~string](key string, allowed []T, values ...T) error {
	names := make([]string, len(allowed))
	for i, name := range allowed {
		names[i] = string(name)
	}
	for _, v := range values {
		if !slices.Contains(allowed, v) {
			return fmt.Errorf(
				"%s has %q; did you mean %q? The choices are %s",
				key,
				v,
				suggest.Nearest(string(v), names, 1)[0],
				strings.Join(names, ", "),
			)
		}
	}
	return nil
}

func window[T market.Date | market.IncomeYear](table string, from, to T, lastYears int) error {
	switch {
	case to != 0 && from > to:
		return fmt.Errorf("%s: from (%v) is after to (%v)", table, from, to)
	case from != 0 && lastYears != 0:
		return fmt.Errorf("%s: give from or last_years, not both", table)
	}
	return between(table+".last_years", lastYears, 0, 100)
}

// Validate reports a setting that is impossible, before any work is done.
func (s Settings) Validate() error {
	var accepted []check.Kind
	for _, entry := range s.Checks.Accept {
		kind, _, _ := strings.Cut(entry, " ")
		accepted = append(accepted, check.Kind(kind))
	}
	return cmp.Or(
		among("skip", s.optionalSections(), s.Skip...),
		s.Sample.validate(), s.validateFit(), s.validateGrid(), s.validatePeriods(),
		between("influence.steps", s.Influence.Steps, 0, 1000),
		between("placebo.nearest", s.Placebo.Nearest, 1, 1000),
		between("placebo.farthest", s.Placebo.Farthest, s.Placebo.Nearest, 1000),
		between("placebo.bootstrap", s.Placebo.Bootstrap, 0, maxReplicates),
		between("placebo.main_bootstrap", s.Placebo.MainBootstrap, 0, maxReplicates),
		s.validateWindows(), s.validateFutures(),
		s.Utilisation.validate(), s.validateLines(),
		among("checks.accept", check.Kinds(), accepted...),
	)
}

func (s SampleSettings) validate() error {
	for _, x := range s.Exclusions {
		if _, err := x.each(); err != nil {
			return err
		}
	}
	if s.SecurityTypes != nil && len(s.SecurityTypes) == 0 {
		return fmt.Errorf("sample.security_types is empty; for every type, give %q", AllTypes)
	}
	none := new(setting.Rate)
	return cmp.Or(window("sample", s.From, s.To, s.LastYears),
		fractions("max_yield", *cmp.Or(s.MaxYield, none)), fractions("min_cap_share", *cmp.Or(s.MinCapShare, none)))
}

func (s Settings) validateFit() error {
	for _, a := range s.Fit.FixedA {
		if !(math.Abs(a) <= 10) {
			return fmt.Errorf("fixed_a has %g; a is the value of a dollar of cash, so near 1", a)
		}
	}
	if !(s.Fit.ScaleC >= 0.1 && s.Fit.ScaleC <= 100 && s.Fit.StepC >= 0.1 && s.Fit.StepC <= 100) {
		return errors.New("mm_scale_c and mm_step_c must be 0.1 to 100")
	}
	if s.Fit.Bootstrap == 1 || s.Placebo.Bootstrap == 1 || s.Placebo.MainBootstrap == 1 {
		return errors.New("bootstrap is 1, and one replicate has no spread; give more, or 0 for no bootstrap")
	}
	return cmp.Or(
		s.Spec().Validate(),
		s.inference(s.Fit.Cov).Validate(s.Fit.Estimator),
		between("bootstrap", s.Fit.Bootstrap, 0, maxReplicates),
	)
}

func (s Settings) validateGrid() error {
	g := s.Grid
	cells := g.mostCells()
	switch {
	case cells == 0:
		return errors.New("the grid needs at least one each of models, estimators, constants and ex_prices")
	case cells > maxCells:
		return fmt.Errorf("the grid has %.0f cells, over the limit of 100,000; cross fewer choices", cells)
	}
	err := cmp.Or(fractions("max_yields", g.MaxYields...), fractions("min_cap_shares", g.MinCapShares...))
	if g.Cov != "" {
		err = cmp.Or(
			err,
			among(
				"cov",
				slices.Compact(
					slices.Sorted(slices.Values(slices.Concat(regress.OLS.Covariances(), regress.MM.Covariances()))),
				),
				g.Cov,
			),
		)
	}
	for _, spec := range s.specs(nil) {
		spec.Horizon = 0 // which stays out of the grid
		if bad := spec.Validate(); bad != nil {
			return fmt.Errorf("in the grid, %w", bad)
		}
	}
	return err
}

func (s Settings) validatePeriods() error {
	p := s.Periods
	if slices.ContainsFunc(p.Regimes, func(r dropoff.Regime) bool { return r.Name == "" || r.From == 0 }) {
		return errors.New("each periods.regime needs a name and a from date")
	}
	return cmp.Or(
		among("periods.by", splitNames(), p.By...),
		between("periods.rolling_years", p.RollingYears, 1, 100),
		between("periods.groups", p.Groups, 2, 20),
	)
}

func (u UtilisationSettings) validate() error {
	if first := cmp.Or(u.From, u.To); first != 0 && first < market.FirstImputationYear {
		return fmt.Errorf("utilisation: %s is before imputation began, in %s", first, market.FirstImputationYear)
	}
	_, err := u.investors()
	return cmp.Or(window("utilisation", u.From, u.To, u.LastYears), fractions("company_tax_rate", u.TaxRate), err)
}

func (s Settings) validateWindows() error {
	if s.Method < firstMethod || s.Method > currentMethod {
		return fmt.Errorf(
			"the run was computed by method %d, which this version of Gamma lacks; upgrade Gamma",
			s.Method,
		)
	}
	err := cmp.Or(
		among("benchmark", []dropoff.Benchmark{dropoff.Index, dropoff.Accumulation, dropoff.Peers}, s.Fit.Benchmark),
		among("windows", append(dropoff.Windows(), AllWindows), s.Grid.Windows...),
		between("the number of horizons", len(s.Windows.Horizons), 0, 100),
	)
	for _, days := range s.Windows.Horizons {
		err = cmp.Or(err, between("a horizon", days, 1, 250))
	}
	return err
}

func (s Settings) validateFutures() error {
	f := s.Futures
	return cmp.Or(
		among(
			"futures.estimator",
			[]regress.Estimator{regress.OLS, regress.Huber, regress.MM, regress.LAD},
			f.Estimator,
		),
		s.inference(f.Cov).Validate(f.Estimator),
		window("futures", f.From, f.To, 0),
	)
}
