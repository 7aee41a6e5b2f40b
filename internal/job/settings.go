package job

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"example.com/gamma/data"
	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
)

// ReadStudy reads a study file, and the valuation models that it names. With no file, it returns the default study.
func ReadStudy(file string) (settings.Study, error) { return readStudyOver(settings.Default(), file) }

func readStudyOver(s settings.Study, file string) (settings.Study, error) {
	if file != "" {
		s.Name = strings.TrimSuffix(path.Base(filepath.ToSlash(file)), ".toml")
		if err := tomlfile.Read(file, &s); err != nil {
			return settings.Study{}, err
		}
		if err := study.Validate(s); err != nil {
			return settings.Study{}, fmt.Errorf("%s: %w", file, err)
		}
	}
	if s.Valuation.Files != nil {
		s.Valuation.Models = nil
	}
	for _, name := range s.Valuation.Files {
		model, err := ReadModel(relativeTo(file, name))
		if err != nil {
			return settings.Study{}, fmt.Errorf("valuation.models: %w", err)
		}
		s.Valuation.Models = append(s.Valuation.Models, model)
	}
	return s, nil
}

// relativeTo resolves a name against the folder of the file that contains it.
func relativeTo(file, name string) string {
	if filepath.IsAbs(name) || strings.HasPrefix(name, data.Prefix) {
		return name
	}
	return filepath.Join(filepath.Dir(file), name)
}
