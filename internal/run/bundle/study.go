package bundle

import (
	"bytes"
	"fmt"
	"math"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/internal/study/settings"
)

func asTOML[T any](value T) ([]byte, error) {
	var text bytes.Buffer
	err := toml.NewEncoder(&text).EnableMarshalerInterface().Encode(value)
	return text.Bytes(), err
}

// StudyFiles returns the study and its models, by name, as files that can be edited and run.
func StudyFiles(s settings.Study) (map[string][]byte, error) {
	files := map[string][]byte{}
	var err error
	s.Inherit = new(false) // so that a line deleted from the file is gone
	s.Valuation.Files = []string{}
	for i, model := range s.Valuation.Models {
		s.Valuation.Files = append(s.Valuation.Files, ModelFile(i))
		files[ModelFile(i)], err = asTOML(model)
		if err != nil {
			return nil, err
		}
	}
	if s.Seed > math.MaxInt64 { // which TOML cannot hold
		files[SeedFile] = fmt.Appendf(nil, "Run study.toml with --seed %d\n", s.Seed)
		s.Seed = 0
	}
	files[StudyFile], err = asTOML(s)
	return files, err
}
