package settings

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/gamma/internal/support/notation"
)

// Precedent is a published estimate or decision that the study adds to the built-in ones. Its keys are those of
// data/published.toml. It gives either Quantity with Low and High, or the drop-offs from which θ follows.
type Precedent struct {
	Study    string         `toml:"study" json:"study"`
	Period   string         `toml:"period,omitempty" json:"period,omitempty"`
	Quantity string         `toml:"quantity,omitempty" json:"quantity,omitempty"`
	Low      *notation.Rate `toml:"low,omitempty" json:"low,omitempty"`
	High     *notation.Rate `toml:"high,omitempty" json:"high,omitempty"`
	Bound    string         `toml:"bound,omitempty" json:"bound,omitempty"`
	Method   string         `toml:"method,omitempty" json:"method,omitempty"`
	Note     string         `toml:"note,omitempty" json:"note,omitempty"`
	Source   string         `toml:"source" json:"source"`

	Cash    *notation.Rate `toml:"cash,omitempty" json:"cash,omitempty"`
	Franked *notation.Rate `toml:"franked,omitempty" json:"franked,omitempty"`
	TaxRate *notation.Rate `toml:"tax_rate,omitempty" json:"tax_rate,omitempty"`
}

// Symbol returns the quantity as "θ" or "γ", however the file spells it, or "" if it is neither.
func (p Precedent) Symbol() string {
	switch strings.ToLower(p.Quantity) {
	case "θ", "theta":
		return "θ"
	case "γ", "gamma":
		return "γ"
	}
	return ""
}

// IsDropOff reports whether it gives drop-offs, in place of an estimate.
func (p Precedent) IsDropOff() bool { return cmp.Or(p.Cash, p.Franked, p.TaxRate) != nil }

// Ends returns the estimate's low and high. One of them alone stands for both.
func (p Precedent) Ends() (low, high float64) {
	return float64(*cmp.Or(p.Low, p.High)), float64(*cmp.Or(p.High, p.Low))
}

func (p Precedent) validate() error {
	if strings.TrimSpace(p.Study) == "" || strings.TrimSpace(p.Source) == "" {
		return errors.New("study and source are both needed")
	}
	if p.Method != "" {
		methods := []string{"drop-off", "derivatives", "utilisation", "review", "decision"}
		if err := Among("method", methods, p.Method); err != nil {
			return err
		}
	}
	if p.IsDropOff() {
		return p.validateDropOff()
	}
	if p.Symbol() == "" {
		return fmt.Errorf(`quantity is %q; it must be "gamma" or "theta"`, p.Quantity)
	}
	if p.Low == nil && p.High == nil {
		return errors.New("give the figure as low, or a range as low and high")
	}
	low, high := p.Ends()
	switch {
	case low < -1 || high > 2:
		return fmt.Errorf(`it runs from %g to %g; write fractions, such as 0.35 or "35%%"`, low, high)
	case low > high:
		return fmt.Errorf("low (%g) is above high (%g)", low, high)
	case p.Bound == "":
		return nil
	case low != high:
		return errors.New("a bound is one figure, but low and high differ")
	}
	return Among("bound", []string{"at least", "up to"}, p.Bound)
}

func (p Precedent) validateDropOff() error {
	switch {
	case p.Cash == nil || p.Franked == nil || p.TaxRate == nil:
		return errors.New("cash, franked and tax_rate are all needed to derive θ from drop-offs")
	case p.Low != nil || p.High != nil || p.Bound != "" || p.Quantity != "" && p.Symbol() != "θ":
		return errors.New("give drop-offs (cash, franked and tax_rate) or an estimate (quantity, low and high), not both")
	case *p.TaxRate <= 0 || *p.TaxRate >= 1:
		return fmt.Errorf(`tax_rate is %g; it must be between 0 and 1, such as 0.3 or "30%%"`, *p.TaxRate)
	case min(*p.Cash, *p.Franked) < 0 || max(*p.Cash, *p.Franked) > 2:
		return errors.New("cash and franked are drop-offs for each dollar of dividend, so each must be 0 to 2")
	}
	return nil
}

func (s Study) validatePublished() error {
	const mostPrecedents = 200
	for _, p := range s.Published {
		if err := p.validate(); err != nil {
			return fmt.Errorf("published %q: %w", p.Study, err)
		}
	}
	return between("the number of [[published]] tables", len(s.Published), 0, mostPrecedents)
}
