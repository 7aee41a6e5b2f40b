package settings

import (
	"cmp"
	"errors"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/market"
)

// GammaSettings give the lines of evidence. lines.Validate checks them.
type GammaSettings struct {
	Defaults *bool          `toml:"default_lines" json:"default_lines"`
	Quoted   []Quoted       `toml:"quoted" json:"quoted"`
	Lines    []LineSettings `toml:"line" json:"line"`
	// Distribution replaces F in each default line but those of redemption, whose γ is R/T whatever F.
	Distribution notation.Weights `toml:"distribution,omitempty" json:"distribution"`
	// CrossChecks are the ids of the θs that are excluded from the main ranges. Nil means the default ones.
	CrossChecks *[]string `toml:"cross_checks,omitempty" json:"cross_checks,omitempty"`
}

func (g GammaSettings) validate() error {
	if ids := g.Distribution.ByID; ids != nil && len(ids) != 1 {
		return errors.New("gamma.distribution takes a number or one id; weights are for a [decision]")
	}
	return fractions("distribution", *cmp.Or(g.Distribution.Number, new(notation.Rate)))
}

func (g GammaSettings) unused(running plan.Running) (keys unusedKeys) {
	keys.add(running.Has(plan.Gamma) && !g.Distribution.IsZero() && !*g.Defaults,
		"distribution", "it is for the default lines, and the study has only its own")
	return keys
}

// Quoted is a θ or a distribution rate from elsewhere.
type Quoted struct {
	ID     string         `toml:"id" json:"id"`
	Source string         `toml:"source" json:"source"`
	Value  *notation.Rate `toml:"value" json:"value"`
	SE     *notation.Rate `toml:"se" json:"se"`
	Low    *notation.Rate `toml:"low" json:"low"`
	High   *notation.Rate `toml:"high" json:"high"`
	View   gamma.View     `toml:"view" json:"view"`
	Scope  gamma.Scope    `toml:"scope" json:"scope"`
	From   market.Date    `toml:"from" json:"from"`
	To     market.Date    `toml:"to" json:"to"`
}

// LineSettings pair a θ with a distribution rate, each by its id.
type LineSettings struct {
	Name         string        `toml:"name" json:"name"`
	Theta        string        `toml:"theta" json:"theta"`
	Distribution string        `toml:"distribution" json:"distribution"`
	Retained     notation.Rate `toml:"retained_theta" json:"retained_theta"`
	Weight       notation.Rate `toml:"weight" json:"weight"`
}

// NamedIDs returns each id that the study's own lines, its decision and the positions take.
func (s Study) NamedIDs() []string {
	ids := s.Gamma.Distribution.IDs()
	for _, l := range s.Gamma.Lines {
		ids = append(ids, l.Theta, l.Distribution)
	}
	for _, j := range s.Judgements() {
		ids = append(ids, j.IDs()...)
	}
	return ids
}

// Uses reports whether the study names that θ or distribution rate.
func (s Study) Uses(id string) bool { return slices.Contains(s.NamedIDs(), id) }

// Quotes reports whether the study gives an id to a figure of its own.
func (s Study) Quotes(id string) bool {
	return slices.ContainsFunc(s.Gamma.Quoted, func(q Quoted) bool { return q.ID == id })
}

// Label is its name, or else its two ids.
func (l LineSettings) Label() string { return cmp.Or(l.Name, l.Theta+" × "+l.Distribution) }
