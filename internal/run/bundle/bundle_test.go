package bundle_test

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/atomicfs"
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
	result := Must(json.Marshal(records.Contents{Settings: settings.Default(), Inputs: set.Batches}))
	return &bundle.Bundle{Record: records.Record{Result: result, Events: []byte("code\n")}, Set: set}
}

func members(b *bundle.Bundle) map[string][]byte {
	var out bytes.Buffer
	b.Origin = bundle.Origin{CreatedAt: time.Now(), Processor: "amd64"}
	Must(0, b.Write(&out, []atomicfs.File{atomicfs.Bytes(bundle.ReportFile, nil), atomicfs.Bytes(bundle.StudyFile, nil)}))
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
		"upgrade Gamma":           changed("manifest.json", fmt.Sprint(`"format": `, release.Current.Release().BundleFormat), `"format": 9`),
		"is missing":              partial,
		"the list of inputs says": members(withDividends(1, 1, 2)),
		"rows":                    members(withDividends(2, 1)),
		"amount":                  members(withDividends(1, -1)),
	} {
		_, err := read(t, files)
		Refused(t, err, want)
	}
}

// rehashed changes one file, and renews its hash.
func rehashed(name string, change func([]byte) []byte) map[string][]byte {
	files := members(withDividends(1, 1))
	old := fmt.Sprintf("%x", sha256.Sum256(files[name]))
	files[name] = change(files[name])
	renewed := fmt.Sprintf("%x", sha256.Sum256(files[name]))
	files["manifest.json"] = bytes.Replace(files["manifest.json"], []byte(old), []byte(renewed), 1)
	return files
}

func TestACostlyBundleIsRefusedBeforeItIsRead(t *testing.T) {
	result := func(old, replacement string) map[string][]byte {
		return rehashed("results.json", func(b []byte) []byte { return bytes.Replace(b, []byte(old), []byte(replacement), 1) })
	}
	for want, files := range map[string]map[string][]byte{
		"105000000 rows of dividends, over the limit": result(`"rows":1`, `"rows":105000000`),
		"results.json is over its limit":              result(`{`, `{"padding":"`+strings.Repeat("x", 20<<20)+`",`),
		"more inputs than the limit":                  result(`"inputs":[`, `"inputs":[`+strings.Repeat("{},", 60_000)),
		"the settings in results.json is over":        result(`"skip":null`, `"skip":[`+strings.Repeat(`"",`, 2<<20)+`""]`),
		"nested more than":                            result(`{`, `{"deep":`+strings.Repeat("[", 99)+strings.Repeat("]", 99)+","),
		"events.csv is over its limit":                rehashed("events.csv", func([]byte) []byte { return make([]byte, 5<<20) }),
		`"Version" is repeated`:                       result(`"summary"`, `"Version":"x","summary"`),
		"no release wrote in that format":             result(fmt.Sprint(`"method":`, release.Current), `"method":2`),
	} {
		_, err := read(t, files)
		Refused(t, err, want)
	}
}

func TestAFewRowsMayNotFillMemory(t *testing.T) {
	b := withDividends(0)
	for i := range 10_000 {
		b.Set.Caps = append(b.Set.Caps, evidence.MarketCap{Cap: market.Cap{Code: fmt.Sprint("C", i), Date: market.Date(i)}})
	}
	Refused(t, b.Write(io.Discard, nil), "firms times its days")
}

func TestAZipThatReadsTwoWaysIsRefused(t *testing.T) {
	files := members(withDividends(1, 1))
	honest := Zip(files)
	var twice bytes.Buffer
	w := zip.NewWriter(&twice)
	for _, name := range append(slices.Sorted(maps.Keys(files)), "events.csv") {
		Must(Must(w.Create(name)).Write(files[name]))
	}
	OK(t, w.Close())
	for name, content := range map[string][]byte{
		"a repeated name":               twice.Bytes(),
		"another zip in front":          append(Zip(map[string][]byte{"report.html": []byte("γ is 0.1")}), honest...),
		"another name beside its bytes": bytes.Replace(honest, []byte("events.csv"), []byte("report.htm"), 1),
	} {
		_, err := bundle.Read(Write(t, t.TempDir(), name, string(content)))
		Refused(t, err, "two readers")
	}
}
