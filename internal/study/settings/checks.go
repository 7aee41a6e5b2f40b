package settings

import (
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
