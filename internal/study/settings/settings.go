// Package settings is a study file. Each of its tables has a file here, in which a key's field, default, limits
// and the case in which it has no effect stand together.
package settings

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/warning"
)

// Study is a study file. Its JSON form, which a run stores, holds the valuation models themselves.
type Study struct {
	Name string         `toml:"name" json:"name"`
	Seed uint64         `toml:"seed" json:"seed"`
	Skip []plan.Section `toml:"skip" json:"skip"`
	// Inherit is false in a study file that takes nothing from the bundle that it is run over.
	Inherit *bool `toml:"inherit,omitempty" json:"-"`
	// Method says how a run was computed, so that it can be computed so again. No study file sets it.
	Method release.Method `toml:"-" json:"method"`

	Sample      SampleSettings      `toml:"sample" json:"sample"`
	Fit         FitSettings         `toml:"fit" json:"fit"`
	Grid        GridSettings        `toml:"grid" json:"grid"`
	Periods     PeriodsSettings     `toml:"periods" json:"periods"`
	Windows     WindowsSettings     `toml:"windows" json:"windows"`
	Futures     FuturesSettings     `toml:"futures" json:"futures"`
	Influence   InfluenceSettings   `toml:"influence" json:"influence"`
	Placebo     PlaceboSettings     `toml:"placebo" json:"placebo"`
	Utilisation UtilisationSettings `toml:"utilisation" json:"utilisation"`
	Gamma       GammaSettings       `toml:"gamma" json:"gamma"`
	Valuation   ValuationSettings   `toml:"valuation" json:"valuation"`
	Checks      ChecksSettings      `toml:"checks" json:"checks"`

	Report    ReportSettings `toml:"report" json:"report"`
	Decision  *Judgement     `toml:"decision,omitempty" json:"decision"`
	Positions []Judgement    `toml:"position,omitempty" json:"position"`
	Published []Precedent    `toml:"published,omitempty" json:"published,omitempty"`
}

// Default returns the settings that apply where a study file is silent.
func Default() Study {
	return Study{
		Name:        "default",
		Seed:        dropoff.DefaultInference().Seed,
		Method:      release.Current,
		Fit:         defaultFit(),
		Grid:        defaultGrid(),
		Periods:     defaultPeriods(),
		Windows:     defaultWindows(),
		Futures:     defaultFutures(),
		Influence:   defaultInfluence(),
		Placebo:     defaultPlacebo(),
		Utilisation: defaultUtilisation(),
		Valuation:   ValuationSettings{Files: DefaultModels(release.Current)},
	}
}

// Complete fills in what is not yet set, so that a stored run does not depend on later defaults. With
// a ready-made event table, a filter that is not set is the one that the table was made with.
func (s *Study) Complete(table []dropoff.Event) {
	s.Sample.complete(table)
	if s.Periods.Regimes == nil {
		s.Periods.Regimes = dropoff.DefaultRegimes()
	}
	s.Gamma.Defaults = cmp.Or(s.Gamma.Defaults, new(len(s.Gamma.Lines) == 0))
}

// ValidateTables reports a setting that is impossible. It leaves [gamma] to the package that knows the ids.
func (s Study) ValidateTables() error {
	if !s.Method.IsKnown() {
		const lacking = "the run was computed by method %d, which this version of Gamma lacks; upgrade Gamma"
		return fmt.Errorf(lacking, s.Method)
	}
	return cmp.Or(
		s.Sample.validate(),
		s.validateFit(),
		s.validateGrid(),
		s.Periods.validate(),
		s.Influence.validate(),
		s.Placebo.validate(),
		s.Windows.validate(),
		s.validateFutures(),
		s.Utilisation.validate(),
		s.Checks.validate(),
		s.Valuation.validate(),
		between("the number of lines and quoted figures", len(s.Gamma.Lines)+len(s.Gamma.Quoted), 0, 1000),
		s.Gamma.validate(),
		s.validateJudgements(),
		s.validatePublished(),
	)
}

// Unused names the settings that were changed from their defaults, but that other settings leave with no
// effect on the running sections. A setting for another section is not named: one study file serves
// every command.
func (s Study) Unused(running plan.Running) []warning.Warning {
	return slices.Concat(
		s.unusedFit(running),
		s.Grid.unused(running),
		s.Periods.unused(running),
		s.Utilisation.unused(running),
		s.Gamma.unused(running),
	)
}

// unusedKeys is warnings of settings that have no effect.
type unusedKeys []warning.Warning

func (u *unusedKeys) add(isUnused bool, key, why string) {
	if isUnused {
		*u = append(*u, warning.New(warning.UnusedSetting, warning.Text("setting", key), warning.Text("cause", why)))
	}
}
