package job

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"runtime"
	"slices"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/run/verify"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/atomicfs"
)

// This file makes the files of a bundle that are for people, and checks those of another's bundle.

func asTOML[T any](value T) ([]byte, error) {
	var text bytes.Buffer
	err := toml.NewEncoder(&text).EnableMarshalerInterface().Encode(value)
	return text.Bytes(), err
}

// studyFiles returns the study and its models, by name, as files that can be edited and run.
func studyFiles(s settings.Study) (map[string][]byte, error) {
	files := map[string][]byte{}
	var err error
	s.Inherit = new(false) // so that a line deleted from the file is gone
	s.Valuation.Files = []string{}
	for i, model := range s.Valuation.Models {
		s.Valuation.Files = append(s.Valuation.Files, bundle.ModelFile(i))
		files[bundle.ModelFile(i)], err = asTOML(model)
		if err != nil {
			return nil, err
		}
	}
	if s.Seed > math.MaxInt64 { // which TOML cannot hold
		files[bundle.SeedFile] = fmt.Appendf(nil, "Run study.toml with --seed %d\n", s.Seed)
		s.Seed = 0
	}
	files[bundle.StudyFile], err = asTOML(s)
	return files, err
}

// bundledPage is the report with nothing of its author's database in it, so that all of it can be checked.
func bundledPage(r *study.Result, made bundle.Origin) ([]byte, error) {
	run := report.Run{
		Study:     r.Settings.Name,
		Version:   r.Version,
		CreatedAt: made.CreatedAt,
		Reproduce: "estimate reproduce BUNDLE",
		Standing:  "This report is part of a bundle, which holds its inputs and settings.",
	}
	var err error
	run.Fingerprint, err = fingerprint(r.Settings, r.Inputs)
	if err != nil {
		return nil, err
	}
	var page bytes.Buffer
	err = html.Write(&page, report.Whole(r, run))
	return page.Bytes(), err
}

func bundleFile(path string, b *bundle.Bundle, r *study.Result) atomicfs.File {
	return atomicfs.File{Name: path, Write: func(w io.Writer) error {
		files, err := studyFiles(r.Settings)
		if err != nil {
			return err
		}
		files[bundle.ReportFile], err = bundledPage(r, b.Origin)
		if err != nil {
			return err
		}
		var more []atomicfs.File
		for _, name := range slices.Sorted(maps.Keys(files)) {
			more = append(more, atomicfs.Bytes(name, files[name]))
		}
		return b.Write(w, more)
	}}
}

// checkPapers adds to the outcome where a bundle's study, models and report are not those of the recomputed
// result. It returns what in them it could not confirm.
func checkPapers(b *bundle.Bundle, r *study.Result, outcome *verify.Outcome) (unconfirmed []string, err error) {
	if len(b.ForPeople) == 0 {
		return nil, nil
	}
	fresh, err := studyFiles(r.Settings)
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(fresh)) {
		found := b.ForPeople[name]
		if bytes.Equal(found, fresh[name]) {
			continue
		}
		compareStudyFile(name, found, fresh[name], r.Settings.IsCurrent(), b.Set.Events, outcome)
		unconfirmed = append(unconfirmed, "any comments in "+name+", which is not laid out as this version writes it")
	}
	if !outcome.SameVersion {
		return append(unconfirmed, bundle.ReportFile+`, which another version made, so that it cannot be checked; `+
			`"estimate reproduce --out DIR" writes the report of the recomputed result`), nil
	}
	page, err := bundledPage(r, b.Origin)
	if err != nil {
		return nil, err
	}
	mayRound := !outcome.Exact || b.Processor != runtime.GOARCH
	outcome.Page(bundle.ReportFile, b.ForPeople[bundle.ReportFile], page, mayRound)
	return unconfirmed, nil
}

func compareStudyFile(name string, found, fresh []byte, isCurrent bool, table []dropoff.Event, outcome *verify.Outcome) {
	parse := func(text []byte) ([]byte, error) { return parsedModel(name, text) }
	switch name {
	case bundle.SeedFile:
		outcome.Differ(name, "its text", string(found), string(fresh))
		return
	case bundle.StudyFile:
		parse = func(text []byte) ([]byte, error) { return parsedStudy(text, isCurrent, table) }
	}
	recorded, recordedErr := parse(found)
	wanted, wantedErr := parse(fresh)
	if err := cmp.Or(recordedErr, wantedErr); err != nil {
		outcome.Differ(name, "its text", err.Error(), "a file that can be read")
		return
	}
	outcome.Values(name, recorded, wanted)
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
