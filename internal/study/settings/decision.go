package settings

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/support/notation"
)

// ReportSettings say whose report it is. They are plain text, and change no figure.
type ReportSettings struct {
	Title   string `toml:"title" json:"title"`
	Author  string `toml:"author" json:"author"`
	Preface string `toml:"preface" json:"preface"` // a blank line starts a paragraph
}

// Paragraphs returns the preface's paragraphs, each on one line.
func (r ReportSettings) Paragraphs() (paragraphs []string) {
	var words []string
	for line := range strings.Lines(r.Preface + "\n\n") {
		words = append(words, strings.Fields(line)...)
		if strings.TrimSpace(line) == "" && words != nil {
			paragraphs = append(paragraphs, strings.Join(words, " "))
			words = nil
		}
	}
	return paragraphs
}

// Judgement is one γ that someone chooses: the study's [decision], or another party's [[position]].
// lines.Validate checks its ids and weights.
type Judgement struct {
	Name         string           `toml:"name,omitempty" json:"name"`
	Distribution notation.Weights `toml:"distribution,omitempty" json:"distribution"`
	Theta        notation.Weights `toml:"theta,omitempty" json:"theta"`
	Retained     notation.Rate    `toml:"retained_theta" json:"retained_theta"`
	Gamma        *notation.Rate   `toml:"gamma,omitempty" json:"gamma"` // in place of all three
	Round        notation.Rate    `toml:"round" json:"round"`
	Reason       string           `toml:"reason" json:"reason"`

	// F and θ are each rounded to these multiples before they are multiplied.
	RoundDistribution notation.Rate `toml:"round_distribution,omitempty" json:"round_distribution,omitempty"`
	RoundTheta        notation.Rate `toml:"round_theta,omitempty" json:"round_theta,omitempty"`

	InForce  *notation.Rate `toml:"in_force,omitempty" json:"in_force,omitempty"` // only in the decision
	Response string         `toml:"response,omitempty" json:"response,omitempty"` // only in a position
}

// Judgements returns the decision, if there is one, and then the positions.
func (s Study) Judgements() []Judgement {
	if s.Decision == nil {
		return s.Positions
	}
	return append([]Judgement{*s.Decision}, s.Positions...)
}

// IDs returns those of the figures that it names.
func (j Judgement) IDs() []string { return slices.Concat(j.Distribution.IDs(), j.Theta.IDs()) }

func (j Judgement) validate(table string) error {
	none := new(notation.Rate)
	return cmp.Or(
		fractions(table+" distribution", *cmp.Or(j.Distribution.Number, none)),
		fractions(table+" theta", *cmp.Or(j.Theta.Number, none)),
		fractions(table+" gamma", *cmp.Or(j.Gamma, none)),
		fractions(table+" in_force", *cmp.Or(j.InForce, none)),
		fractions(table+" round", j.Round),
		fractions(table+" round_distribution", j.RoundDistribution),
		fractions(table+" round_theta", j.RoundTheta),
	)
}

func (s Study) validateJudgements() error {
	const mostPositions = 50
	err := between("the number of positions", len(s.Positions), 0, mostPositions)
	if s.Decision != nil {
		if s.Decision.Response != "" {
			return errors.New("response belongs in a [[position]], as the reply to that party; the decision has a reason")
		}
		err = cmp.Or(err, s.Decision.validate("decision"))
	}
	named := map[string]bool{}
	for _, p := range s.Positions {
		if strings.TrimSpace(p.Name) == "" {
			return errors.New("each [[position]] needs the name of the party that holds it")
		}
		if strings.EqualFold(strings.TrimSpace(p.Name), "the decision") {
			return fmt.Errorf("a position is named %q, and would be taken for the study's own; name its party", p.Name)
		}
		if p.InForce != nil {
			return fmt.Errorf("position %q has in_force, which belongs in [decision]", p.Name)
		}
		if named[p.Name] {
			return fmt.Errorf("two positions are named %q", p.Name)
		}
		named[p.Name] = true
		err = cmp.Or(err, p.validate(fmt.Sprintf("position %q", p.Name)))
	}
	return err
}
