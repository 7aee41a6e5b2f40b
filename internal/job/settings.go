package job

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"example.com/gamma/data"
	"example.com/gamma/internal/input/config"
	"example.com/gamma/internal/study"
)

// ReadStudy reads a study file, and the valuation models that it names relative to itself. With no
// file, it gives the default study.
func ReadStudy(file string) (study.Settings, error) { return readStudyOver(study.Default(), file) }

func readStudyOver(s study.Settings, file string) (study.Settings, error) {
	if file != "" {
		s.Name = strings.TrimSuffix(path.Base(filepath.ToSlash(file)), ".toml")
		if err := config.Read(file, &s); err != nil {
			return study.Settings{}, err
		}
		if err := s.Validate(); err != nil {
			return study.Settings{}, fmt.Errorf("%s: %w", file, err)
		}
	}
	if s.Valuation.Files != nil {
		s.Valuation.Models = nil
	}
	for _, name := range s.Valuation.Files {
		model, err := ReadModel(beside(file, name))
		if err != nil {
			return study.Settings{}, fmt.Errorf("valuation.models: %w", err)
		}
		s.Valuation.Models = append(s.Valuation.Models, model)
	}
	return s, nil
}

// beside returns the path of a file that another names.
func beside(file, name string) string {
	if filepath.IsAbs(name) || strings.HasPrefix(name, data.Prefix) {
		return name
	}
	return filepath.Join(filepath.Dir(file), name)
}
