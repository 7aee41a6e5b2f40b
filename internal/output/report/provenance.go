package report

import (
	"cmp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/records"
)

func (run Run) reproduceSection(s *section, r *study.Result) {
	if run.ID == 0 {
		s.Say("%s", cmp.Or(run.Standing, notRecorded))
	}
	if run.Reproduce != "" {
		s.Say("To recompute every figure from the same inputs and settings, run: %s", run.Reproduce)
	}
	s.Say("Another party needs no database: \"estimate report --bundle FILE\" packs the inputs and "+
		"settings, and \"estimate reproduce FILE\" checks them. This run's fingerprint is %s.", run.Fingerprint)
	settings := newTable("settings", "Settings", "Group", "Values")
	for _, group := range records.Describe(r.Settings) {
		settings.Add(text(group.Name), text(group.Values))
	}
	inputs := inputTable(r.Inputs)
	inputs.Sheet = "Inputs"
	s.Show(inputs)
	s.Fold("Every setting", settings)
}

func inputTable(batches []evidence.Batch) *table {
	t := newTable("inputs", "Input files", "Batch", "Kind", "File", "Rows", "SHA-256")
	for _, b := range batches {
		notes := slices.Clone(b.Warnings)
		if flags := readWith(b); flags != "" {
			notes = append(notes, "read with "+strings.ReplaceAll(flags, `\"`, `"`))
		}
		if b.Simulation != "" {
			notes = append(notes, "simulated")
		}
		t.Add(batchID(b), text(b.Kind), t.Cite(text(b.Name), notes...), whole(b.Rows), text(b.SHA256))
	}
	if len(batches) > 0 {
		t.Note("The names and hashes are those recorded on loading. Only the files themselves can confirm them.")
	}
	return t
}
