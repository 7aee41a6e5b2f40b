package verify

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
)

// Attachments adds to the outcome where a bundle's study, models and report are not those of the recomputed result.
// makePage writes that result's report. It returns what in them could not be confirmed.
func (o *Outcome) Attachments(b *bundle.Bundle, r *study.Result, makePage func() ([]byte, error)) ([]string, error) {
	var unconfirmed []string
	if len(b.Attachments) == 0 {
		return nil, nil
	}
	fresh, err := bundle.StudyFiles(r.Settings)
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(fresh)) {
		found := b.Attachments[name]
		if bytes.Equal(found, fresh[name]) {
			continue
		}
		o.studyFile(name, found, fresh[name], r.Settings.IsCurrent(), b.Set.Events)
		unconfirmed = append(unconfirmed, "any comments in "+name+", which is not laid out as this version writes it")
	}
	if !o.SameVersion {
		return append(unconfirmed, bundle.ReportFile+`, which another version made, so that it cannot be checked; `+
			`"estimate reproduce --out DIR" writes the report of the recomputed result`), nil
	}
	page, err := makePage()
	if err != nil {
		return nil, err
	}
	mayRound := !o.Exact || b.Processor != runtime.GOARCH
	o.Page(bundle.ReportFile, b.Attachments[bundle.ReportFile], page, mayRound)
	return unconfirmed, nil
}

func (o *Outcome) studyFile(name string, found, fresh []byte, isCurrent bool, table []dropoff.Event) {
	parse := func(text []byte) ([]byte, error) { return parsedModel(name, text) }
	switch name {
	case bundle.SeedFile:
		o.Differ(name, "its text", string(found), string(fresh))
		return
	case bundle.StudyFile:
		parse = func(text []byte) ([]byte, error) { return parsedStudy(text, isCurrent, table) }
	}
	recorded, recordedErr := parse(found)
	wanted, wantedErr := parse(fresh)
	if err := cmp.Or(recordedErr, wantedErr); err != nil {
		o.Differ(name, "its text", err.Error(), "a file that can be read")
		return
	}
	o.Values(name, recorded, wanted)
}

// parsedStudy returns, as JSON, all that a study file sets. It opens no file that the study names.
func parsedStudy(text []byte, isCurrent bool, table []dropoff.Event) ([]byte, error) {
	s := settings.Default()
	s.Name = "study"
	if err := tomlfile.Decode(bundle.StudyFile, text, &s); err != nil {
		return nil, err
	}
	s.Complete(table)
	if !isCurrent { // earlier releases did not write it
		s.Inherit = nil
	}
	return json.Marshal(struct {
		settings.Study
		Inherit *bool    `json:"inherit"`
		Files   []string `json:"valuation.models"`
	}{Study: s, Inherit: s.Inherit, Files: s.Valuation.Files})
}

// parsedModel is parsedStudy for a model.
func parsedModel(name string, text []byte) ([]byte, error) {
	var m valuation.Model
	if err := tomlfile.Decode(name, text, &m); err != nil {
		return nil, err
	}
	if m.Include != "" {
		return nil, fmt.Errorf("it includes the file %.100q, which the bundle lacks", m.Include)
	}
	if n := m.Network; n != nil && n.AssetsFile+n.YearsFile != "" {
		return nil, fmt.Errorf("it names the file %.100q, which the bundle lacks", cmp.Or(n.AssetsFile, n.YearsFile))
	}
	return json.Marshal(m)
}

// TakenOnTrust names what a bundle says of itself, and that nothing in it can show.
func TakenOnTrust(r *study.Result, isDated bool) []string {
	origin := "the version that made it, and that its settings and quoted figures are sound: they are its author's"
	if isDated {
		origin = "the time, processor and version that made it, and that its settings and quoted figures are sound: " +
			"they are its author's"
	}
	claims := []string{origin}
	hasTables := slices.ContainsFunc(r.Settings.Valuation.Models, func(m valuation.Model) bool {
		return m.Network != nil && len(m.Network.Readings) > 0
	})
	if len(r.Inputs) > 0 || hasTables {
		claims = append(claims, "the names and SHA-256 hashes of the source files, how they were read, "+
			"and what was left out of them: the bundle holds their rows, and not the files")
	}
	if len(r.Inputs) > 0 && evidence.Simulation(r.Inputs) == "" {
		claims = append(claims, "that the market is real, and not simulated")
	}
	return claims
}
