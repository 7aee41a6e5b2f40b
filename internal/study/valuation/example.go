package valuation

import (
	"encoding/json"
	"io/fs"
	"path"
	"slices"
	"sync"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/data"
)

// IsExample reports whether the model is one of the built-in illustrations, unchanged. It goes by what a run records
// of a model, and not by its file's name, so the answer is the same for a run reproduced from a bundle.
func (m Model) IsExample() bool { return slices.Contains(illustrations(), m.recorded()) }

// IsMadeUp reports whether the model is built in: an illustration, or a network of the example determination.
func (m Model) IsMadeUp() bool {
	return m.IsExample() || slices.Contains(exampleNetworks(), m.recorded())
}

// SameAs reports whether two models have the same name and inputs.
func (m Model) SameAs(other Model) bool {
	return m.Name == other.Name && m.recorded() == other.recorded()
}

// recorded returns the model's name and inputs as a run records them.
func (m Model) recorded() string {
	if m.Network != nil { // where its figures were read from makes no difference to a model
		network := *m.Network
		network.Readings = nil
		m.Network = &network
	}
	text, _ := json.Marshal(m) // only a number that is not finite could fail, and validation refuses those
	return string(text)
}

var (
	illustrations   = sync.OnceValue(func() []string { return recordedModels("valuations/*.toml") })
	exampleNetworks = sync.OnceValue(func() []string { return recordedModels("valuations/networks/*.toml") })
)

// recordedModels reads built-in models. A test checks that each is recognised, so errors are not handled here.
func recordedModels(pattern string) (all []string) {
	decode := func(name string, into *Model) {
		file, _ := data.Files.Open(name)
		_ = toml.NewDecoder(file).EnableUnmarshalerInterface().Decode(into)
	}
	names, _ := fs.Glob(data.Files, pattern)
	for _, name := range names {
		var m Model
		decode(name, &m)
		if included := m.Include; included != "" {
			m = Model{}
			decode(path.Join(path.Dir(name), included), &m)
			decode(name, &m)
		}
		all = append(all, m.recorded())
	}
	return all
}
