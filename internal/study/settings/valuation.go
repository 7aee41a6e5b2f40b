package settings

import (
	"example.com/gamma/data"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/valuation"
)

// ValuationSettings name the models in a study file, and hold them in a record.
type ValuationSettings struct {
	Files  []string          `toml:"models" json:"-"`
	Models []valuation.Model `toml:"-" json:"models"`
}

// DefaultModels returns the files of the models that a study of a method values unless it names others.
func DefaultModels(m release.Method) []string {
	files := []string{data.Prefix + "valuations/mckelly.toml", data.Prefix + "valuations/network.toml"}
	if m.Rules().ValueDetermination {
		files = append(files, data.Prefix+"valuations/determination.toml")
	}
	return files
}

// validate bounds the work of valuing the models, which is done again at every γ that a report shows.
func (v ValuationSettings) validate() error {
	const mostClassYears = 20_000
	classYears := 0
	for _, m := range v.Models {
		if n := m.Network; n != nil {
			classYears += max(1, len(n.Assets)) * min(max(n.Years, 1), mostClassYears)
		}
	}
	return between("the models' asset classes times their years", classYears, 0, mostClassYears)
}
