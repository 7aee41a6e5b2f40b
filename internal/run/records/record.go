// Package records reads what is kept of a run, and describes its settings.
package records

import (
	"encoding/json"
	"fmt"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
)

// Record is what is kept of a run: results.json and events.csv.
type Record struct{ Result, Events []byte }

// Contents is the part of a results.json that says how to run it again, and what it found.
type Contents struct {
	Version    string           `json:"version"`
	Simulation string           `json:"simulation"`
	Summary    study.Summary    `json:"summary"`
	Settings   settings.Study   `json:"settings"`
	Inputs     []evidence.Batch `json:"inputs"`
}

// Parse reads a record. A setting that is newer than the record has its default.
func (r Record) Parse() (Contents, error) {
	recorded := Contents{Settings: settings.Default()}
	recorded.Settings.Method = release.Method1
	if err := json.Unmarshal(r.Result, &recorded); err != nil {
		return Contents{}, fmt.Errorf("the recorded result cannot be read: %w", err)
	}
	recorded.Settings.Complete(nil)
	return recorded, nil
}
