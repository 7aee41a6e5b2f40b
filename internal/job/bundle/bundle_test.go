package bundle_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io"
	"reflect"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job/bundle"
	"example.com/gamma/internal/study"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func withDividends(listed int, cash ...float64) *bundle.Bundle {
	set := &evidence.Set{Batches: []evidence.Batch{{ID: 3, Kind: evidence.Dividends, Name: "d.csv", Rows: listed}}}
	for i, amount := range cash {
		set.Dividends = append(set.Dividends, evidence.Dividend{
			Origin:   evidence.Origin{Batch: 3, Line: i + 2},
			Dividend: market.Dividend{Code: "CBA", ExDate: market.NewDate(2012, 8, 20), Cash: amount, FrankingPct: 100, SecurityType: market.Ordinary},
		})
	}
	result := Must(json.Marshal(study.Recorded{Settings: study.Default(), Inputs: set.Batches}))
	return &bundle.Bundle{Record: study.Record{Result: result, Events: []byte("code\n")}, Set: set}
}

func members(b *bundle.Bundle) map[string][]byte {
	var out bytes.Buffer
	Must(0, b.Write(&out, nil))
	files := map[string][]byte{}
	for _, f := range Must(zip.NewReader(bytes.NewReader(out.Bytes()), int64(out.Len()))).File {
		files[f.Name] = Must(io.ReadAll(Must(f.Open())))
	}
	return files
}

func read(t *testing.T, files map[string][]byte) (*bundle.Bundle, error) {
	return bundle.Read(Write(t, t.TempDir(), "b.zip", string(Zip(files))))
}

func TestABundleGivesBackEveryBit(t *testing.T) {
	want := withDividends(2, 0.1+0.2, 1.0/3)
	got := Must(read(t, members(want)))
	if !reflect.DeepEqual(got.Set.Dividends, want.Set.Dividends) || !bytes.Equal(got.Result, want.Result) {
		t.Errorf("got %+v", got.Set.Dividends)
	}
}

func TestABundleThatIsNotWhatItSaysIsRefused(t *testing.T) {
	changed := func(name, old, replacement string) map[string][]byte {
		files := members(withDividends(1, 1))
		files[name] = []byte(strings.Replace(string(files[name]), old, replacement, 1))
		return files
	}
	partial := members(withDividends(1, 1))
	delete(partial, "inputs/dividends.parquet")
	for want, files := range map[string]map[string][]byte{
		"does not match its hash": changed("results.json", "d.csv", "e.csv"),
		"upgrade Gamma":           changed("manifest.json", `"format": 2`, `"format": 9`),
		"is missing":              partial,
		"more than the list":      members(withDividends(1, 1, 2)),
		"rows":                    members(withDividends(2, 1)),
		"amount":                  members(withDividends(1, -1)),
	} {
		_, err := read(t, files)
		Refused(t, err, want)
	}
}
