package settings

import (
	"strings"

	"example.com/gamma/internal/study/datacheck"
)

// ChecksSettings list the findings that the study accepts.
type ChecksSettings struct {
	Accept []string `toml:"accept" json:"accept"`
}

func (c ChecksSettings) validate() error {
	var accepted []datacheck.Kind
	for _, entry := range c.Accept {
		kind, _, _ := strings.Cut(entry, " ")
		accepted = append(accepted, datacheck.Kind(kind))
	}
	return Among("checks.accept", datacheck.Kinds(), accepted...)
}
