package settings

import (
	"cmp"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/support/setting"
	"example.com/gamma/market"
)

// GammaSettings give the lines of evidence. lines.Validate checks them.
type GammaSettings struct {
	Defaults *bool          `toml:"default_lines" json:"default_lines"`
	Quoted   []Quoted       `toml:"quoted" json:"quoted"`
	Lines    []LineSettings `toml:"line" json:"line"`
}

// Quoted is a θ or a distribution rate from elsewhere.
type Quoted struct {
	ID     string        `toml:"id" json:"id"`
	Source string        `toml:"source" json:"source"`
	Value  *setting.Rate `toml:"value" json:"value"`
	SE     *setting.Rate `toml:"se" json:"se"`
	Low    *setting.Rate `toml:"low" json:"low"`
	High   *setting.Rate `toml:"high" json:"high"`
	View   gamma.View    `toml:"view" json:"view"`
	Scope  gamma.Scope   `toml:"scope" json:"scope"`
	From   market.Date   `toml:"from" json:"from"`
	To     market.Date   `toml:"to" json:"to"`
}

// LineSettings pair a θ with a distribution rate, each by its id.
type LineSettings struct {
	Name         string       `toml:"name" json:"name"`
	Theta        string       `toml:"theta" json:"theta"`
	Distribution string       `toml:"distribution" json:"distribution"`
	Retained     setting.Rate `toml:"retained_theta" json:"retained_theta"`
	Weight       setting.Rate `toml:"weight" json:"weight"`
}

// Uses reports whether one of the study's own lines takes that θ or distribution rate.
func (s Study) Uses(id string) bool {
	takes := func(l LineSettings) bool { return l.Theta == id || l.Distribution == id }
	return slices.ContainsFunc(s.Gamma.Lines, takes)
}

// Quotes reports whether the study gives an id to a figure of its own.
func (s Study) Quotes(id string) bool {
	return slices.ContainsFunc(s.Gamma.Quoted, func(q Quoted) bool { return q.ID == id })
}

// Label is its name, or else its two ids.
func (l LineSettings) Label() string { return cmp.Or(l.Name, l.Theta+" × "+l.Distribution) }
