package settings

import (
	"slices"
	"strings"

	"example.com/gamma/internal/study/check"
)

// ChecksSettings list the findings that the study accepts.
type ChecksSettings struct {
	Accept []string `toml:"accept" json:"accept"`
}

func (c ChecksSettings) validate() error {
	var accepted []check.Kind
	for _, entry := range c.Accept {
		kind, _, _ := strings.Cut(entry, " ")
		accepted = append(accepted, check.Kind(kind))
	}
	return Among("checks.accept", check.Kinds(), accepted...)
}

// Accepts reports whether an entry names the finding, or its kind.
func (s Study) Accepts(f check.Finding) bool {
	return slices.ContainsFunc(s.Checks.Accept, func(entry string) bool {
		return strings.HasPrefix(f.Label()+" ", entry+" ")
	})
}
