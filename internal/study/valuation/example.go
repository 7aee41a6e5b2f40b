package valuation

import (
	"encoding/json"
	"io/fs"
	"slices"
	"sync"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/data"
)

// IsExample reports whether the model is one of those built in, unchanged. It goes by what a run records of
// a model, and not by its file's name, so the answer is the same for a run reproduced from a bundle.
func (m Model) IsExample() bool {
	recorded, err := json.Marshal(m)
	return err == nil && slices.Contains(recordedExamples(), string(recorded))
}

// recordedExamples are the built-in models as a run records them. A test holds that each can be read.
var recordedExamples = sync.OnceValue(func() (all []string) {
	names, _ := fs.Glob(data.Files, "valuations/*.toml")
	for _, name := range names {
		var m Model
		file, _ := data.Files.Open(name)
		_ = toml.NewDecoder(file).EnableUnmarshalerInterface().Decode(&m)
		recorded, _ := json.Marshal(m)
		all = append(all, string(recorded))
	}
	return all
})
