package dataset_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"example.com/gamma/dataset"
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/run/bundle"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/warning"
)

func fitOf(t *testing.T, data dataset.Data, spec dropoff.Spec) (events int, theta float64) {
	kept := dropoff.Kept(dropoff.NewPanel(data.Market).Ledger(dropoff.DefaultRules()).Events)
	return len(kept), Must(dropoff.Fit(t.Context(), kept, spec, dropoff.Inference{})).Theta.Value
}

func TestTheRealFolderGivesTheCommandsTheta(t *testing.T) {
	data := Must(dataset.Read(t.Context(), Shared(t, "data")))
	events, theta := fitOf(t, data, dropoff.DefaultSpec())
	Equal(t, "events", events, 2018)
	Near(t, "θ", theta, 0.414, 0.0005)
	if data.Simulated || len(data.Tax) == 0 || len(data.Holdings) == 0 {
		t.Errorf("simulated: %v, with %d tax figures and %d holdings", data.Simulated, len(data.Tax), len(data.Holdings))
	}
}

func TestABundleGivesTheThetaThatItRecords(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.zip")
	report := job.Report{
		Study:  scenario.Market{Files: scenario.Shares, Study: `skip = ["grid", "placebo", "windows", "influence", "compared"]`}.Prepare(t),
		Folder: filepath.Join(t.TempDir(), "report"),
		Bundle: path,
		Warn:   func(...warning.Warning) {},
	}
	Must(report.Run(t.Context()))
	var recorded struct {
		Dropoff struct {
			dropoff.Spec
			Events int
			Theta  struct{ Value float64 }
		}
	}
	OK(t, json.Unmarshal(Must(bundle.Read(path)).Result, &recorded))
	data := Must(dataset.Read(t.Context(), path))
	events, theta := fitOf(t, data, recorded.Dropoff.Spec)
	Equal(t, "events", events, recorded.Dropoff.Events)
	Near(t, "θ", theta, recorded.Dropoff.Theta.Value, 1e-9)
	Equal(t, "simulated", data.Simulated, true)
}

func TestAFolderIsReadWithItsOptionsAndWarnings(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "dividends.csv", "code,ex_date,Div 2,franking_pct\nCBA,2012-08-20,197,100")
	Write(t, dir, "dividends.csv.bak", "")
	_, err := dataset.Read(t.Context(), dir)
	Refused(t, err, "dividends.csv", "reading.toml")

	Write(t, dir, "reading.toml", "['dividends.csv']\nmap = { amount = 'Div 2' }\nunit = 'cents'")
	data := Must(dataset.Read(t.Context(), dir))
	Equal(t, "the dividend", data.Market.Dividends[0].Cash, 1.97)
	if !warning.Has(data.Warnings, warning.FilesSkipped) || !warning.Has(data.Warnings, warning.NoSecurityTypes) {
		t.Errorf("the warnings are %q", data.Warnings)
	}
}

func TestWhatIsNeitherAFolderNorABundleIsRefused(t *testing.T) {
	dir := t.TempDir()
	_, err := dataset.Read(t.Context(), filepath.Join(dir, "absent"))
	if !os.IsNotExist(err) {
		t.Errorf("a missing path gives %v", err)
	}
	_, err = dataset.Read(t.Context(), dir)
	Refused(t, err, "named after a kind")
	_, err = dataset.Read(t.Context(), Write(t, dir, "prices.csv", "code,date,close\n"))
	Refused(t, err, "not a readable bundle")
}
