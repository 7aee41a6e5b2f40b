package sections

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// Utilisation is the evidence on distribution and on who can use credits.
type Utilisation struct {
	Tax       *TaxResult       `json:"tax"`
	Ownership *OwnershipResult `json:"ownership"`
	Accounts  *AccountsResult  `json:"accounts"`
	Investors *Investors       `json:"investor_classes"`
}

// TaxResult is the study's window, with every year beside it.
type TaxResult struct {
	utilisation.Rates
	Annual     []utilisation.Rates      `json:"annual"`
	Cumulative []utilisation.Cumulative `json:"cumulative"`
	Revisions  []utilisation.Revision   `json:"revisions"`

	Statistics *utilisation.Statistics `json:"-"` // the figures in use, by series and year
}

// OwnershipResult is one quarter, the ranges over a window, and every quarter.
type OwnershipResult struct {
	utilisation.QuarterShares
	Ranges   []utilisation.ShareRange    `json:"ranges"`
	Quarters []utilisation.QuarterShares `json:"quarters"`
	// BlankEffects are of the quarters that θ is taken from, for each measure that counts a holder with blank cells.
	BlankEffects []utilisation.BlankEffect `json:"blank_effects,omitempty"`
	warning.List

	// Used are the measures over the quarters that θ is taken from: Ranges, or the one quarter that the study names.
	Used     []utilisation.ShareRange `json:"-"`
	Holdings []utilisation.Holding    `json:"-"` // of every quarter
}

// Investors is the investor classes under each regime.
type Investors struct {
	Before utilisation.InvestorRates `json:"before_refunds"`
	After  utilisation.InvestorRates `json:"with_refunds"`
}

func notLoaded(in evidence.Inputs, need string, kind evidence.Kind) error {
	if in.Events != nil {
		return warning.New(warning.NotInEventTable, warning.Text("need", need))
	}
	return warning.New(warning.NotLoaded, warning.Text("need", need), warning.Text("kind", kind))
}

// Tax reads the tax statistics over the study's window.
func Tax(in evidence.Inputs, u settings.UtilisationSettings) (*TaxResult, error) {
	if len(in.Tax) == 0 {
		return nil, notLoaded(in, "distribution and redemption rates for all companies need the ATO's Taxation Statistics", evidence.Tax)
	}
	s := utilisation.NewStatistics(in.Tax)
	from, to := u.Window(s.DefaultWindow())
	return &TaxResult{
		Rates:      s.Window(from, to),
		Annual:     s.Annual(),
		Cumulative: s.Cumulative(),
		Revisions:  s.Revisions,
		Statistics: s,
	}, nil
}

// ownershipYears is the window where neither the study nor the tax statistics give one.
const ownershipYears = 10

// Ownership gives the domestic shares of equity, over the years of tax if that is not nil.
func Ownership(in evidence.Inputs, s settings.Study, tax *TaxResult) (*OwnershipResult, error) {
	u := s.Utilisation
	quarters := utilisation.Ownership(in.Holdings)
	if len(quarters) == 0 {
		const need = "domestic ownership needs the ABS tables of listed and unlisted equity"
		return nil, notLoaded(in, need, evidence.Ownership)
	}
	first := quarters[0].Quarter
	last := quarters[len(quarters)-1].Quarter
	i := slices.IndexFunc(quarters, func(q utilisation.QuarterShares) bool {
		return q.Quarter == cmp.Or(u.Quarter, last)
	})
	if i < 0 {
		return nil, fmt.Errorf("there are no ownership figures for %s; those loaded run from %s to %s",
			u.Quarter, first, last)
	}
	o := &OwnershipResult{QuarterShares: quarters[i], Quarters: quarters, Holdings: in.Holdings, List: warning.ListOf()}
	between := func(from, to market.IncomeYear) []utilisation.ShareRange {
		return utilisation.Ranges(quarters, from.Start().Quarter(), to.End().Quarter())
	}
	if tax != nil { // so that θ and F describe the same years
		o.Ranges = between(tax.From, tax.To)
	}
	if year := last.End().IncomeYear(); len(o.Ranges) == 0 {
		o.Ranges = between(u.Window(year-market.IncomeYear(cmp.Or(u.LastYears, ownershipYears))+1, year))
	}
	if u.HasOwnershipWindow() {
		from, to := u.OwnershipWindow(first, last)
		o.Ranges = utilisation.Ranges(quarters, from, to)
		if len(o.Ranges) == 0 {
			const none = "there are no ownership figures from %s to %s; those loaded run from %s to %s"
			return nil, fmt.Errorf(none, from, to, first, last)
		}
		if from < first || to > last {
			o.Warn(warning.New(warning.ShortOwnership, warning.Period("asked", from, to), warning.Period("loaded", first, last)))
		}
	}
	o.Used = o.Ranges
	if u.Quarter != 0 {
		o.Used = utilisation.Ranges(quarters, u.Quarter, u.Quarter)
	}
	o.BlankEffects = utilisation.BlankEffects(in.Holdings, o.Used)
	code := warning.BlankCells
	if o.All.Blanks == 0 && o.Listed.Blanks == 0 {
		code = warning.EarlierBlankCells
	}
	o.Warn(blankWarning(code, o.BlankEffects, MeasuresInUse(s))...)
	if o.Listed.Simple == nil || o.All.Simple == nil {
		o.Warn(warning.New(warning.PartialOwnership))
	}
	return o, nil
}

// MeasuresInUse returns the measures of ownership that the study names, or else those of the default lines.
func MeasuresInUse(s settings.Study) []string {
	named := slices.DeleteFunc(utilisation.ShareMeasures(), func(measure string) bool { return !s.Uses("ownership-" + measure) })
	if len(named) > 0 {
		return named
	}
	return []string{"refined-all", "simple-all", "refined-listed", "simple-listed"}
}

// blankWarning describes the measure in use that blank cells move most, unless two decimals would not show it.
func blankWarning(code warning.Code, effects []utilisation.BlankEffect, inUse []string) []warning.Warning {
	const visible = 0.005
	size := func(e utilisation.BlankEffect) float64 {
		if e.Shift == nil {
			return visible
		}
		return math.Abs(*e.Shift)
	}
	effects = slices.DeleteFunc(slices.Clone(effects), func(e utilisation.BlankEffect) bool {
		return !slices.Contains(inUse, e.Measure) || size(e) < visible
	})
	if len(effects) == 0 {
		return nil
	}
	largest := slices.MaxFunc(effects, func(a, b utilisation.BlankEffect) int { return cmp.Compare(size(a), size(b)) })
	theta := "θ on " + MeasureInWords(largest.Measure)
	effect := "no quarter shows how much they would change " + theta
	if largest.Shift != nil {
		direction := "raise"
		if *largest.Shift < 0 {
			direction = "lower"
		}
		effect = fmt.Sprintf("filling them in would probably %s %s by about %.2f", direction, theta, size(largest))
	}
	holders := warning.Text("holders", strings.Join(largest.Holders, ", "))
	return []warning.Warning{warning.New(code, holders, warning.Text("effect", effect))}
}

// MeasureInWords names a measure of ownership within a sentence, as "the refined measure of all equity".
func MeasureInWords(measure string) string {
	at := strings.LastIndex(measure, "-")
	kind, government, _ := strings.Cut(measure[:at], "-")
	return strings.TrimSpace(fmt.Sprintf("the %s measure of %s equity %s", kind, measure[at+1:], strings.ReplaceAll(government, "-", " ")))
}

// InvestorClasses returns nil for a study that has none. The settings must be valid.
func InvestorClasses(u settings.UtilisationSettings) *Investors {
	if len(u.Classes) == 0 {
		return nil
	}
	before, _ := u.InvestorRates(false)
	after, _ := u.InvestorRates(true)
	return &Investors{Before: before, After: after}
}
