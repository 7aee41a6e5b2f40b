package run_test

import (
	"bytes"
	"context"
	"path/filepath"
	"testing"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/run"
	"example.com/gamma/internal/run/bundle"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/warning"
)

const decided = `
report.author = "The branch"
decision = { distribution = 0.8, theta = "ownership-refined-all", round = 0.05 }
position = [{ name = "Consumers", gamma = 0.585 }]`

func TestARunIsFoundInItsFolderAndItsBundle(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "report")
	zipped := filepath.Join(t.TempDir(), "run.zip")
	var warnings []warning.Warning
	Must(job.Report{
		Study:  scenario.Market{Files: scenario.National, Study: decided}.Prepare(t),
		Folder: folder,
		Bundle: zipped,
		Warn:   func(more ...warning.Warning) { warnings = append(warnings, more...) },
	}.Run(t.Context()))

	inFolder, inBundle, err := run.FindBoth(t.Context(), nil, folder, zipped)
	OK(t, err)
	Equal(t, "the same result", bytes.Equal(inFolder.Result, inBundle.Result), true)
	Equal(t, "the folder's caveat", inFolder.Unconfirmed[0].Code, warning.FolderAsRecorded)
	Equal(t, "the bundle's caveat", inBundle.Unconfirmed[0].Code, warning.BundleAsRecorded)
	_, err = inFolder.ReadInputs(t.Context())
	Refused(t, err, "does not hold its inputs")

	batches := Must(inBundle.ReadInputs(t.Context())).Batches
	Equal(t, "the input files", len(batches), 2)
	Equal(t, "official statistics as market data", bundle.HoldsMarketData(batches), false)
	Equal(t, "a warning about licences", warning.Has(warnings, warning.NeedsLicence), false)

	gammas, _, err := inBundle.Gammas()
	OK(t, err)
	Equal(t, "the γs", gammas, []float64{0.5, 0.585}) // 0.8 × 0.64, rounded
	Contains(t, inBundle.Name, "the judgement of The branch", "0.585 is the position of Consumers")
}

func TestARunThatCannotBeFoundIsExplained(t *testing.T) {
	url := pgtest.Database(t)
	open := func(ctx context.Context) (*store.Store, error) {
		db, err := store.Open(ctx, url, "default")
		if err == nil {
			t.Cleanup(db.Close)
		}
		return db, err
	}
	for ref, want := range map[string]string{
		"latest":                                "has no runs",
		"7":                                     "run 7",
		filepath.Join(t.TempDir(), "other.zip"): "neither a run's number nor a readable bundle",
		t.TempDir():                             "results.json",
	} {
		_, err := run.Find(t.Context(), open, ref)
		Refused(t, err, want)
	}
}
