package verify_test

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

type bundleFiles map[string][]byte

const tinyStudy = `skip = ["placebo", "windows", "influence"]
fit = { estimator = "ols", bootstrap = 5 }
grid = { models = [4], estimators = ["ols"], constants = ["none"], windows = [], cov = "firm" }
periods = { by = ["size"] }
futures = { estimator = "ols" }
valuation = { models = ["example:valuations/network.toml"] }
sample = { exclude = [{ code = "ZAAA", reason = "a takeover" }] }`

func honestBundle(t *testing.T) bundleFiles {
	dir := t.TempDir()
	data := filepath.Join(dir, "data")
	OK(t, job.Simulate(data, simulate.Settings{A: 0.9, Theta: 0.4, Firms: 12, Years: 1, Seed: 3}, true, true))
	settings := Must(job.ReadStudy(Write(t, dir, "tiny.toml", tinyStudy)))
	settings.Complete(nil)
	prepared := job.Study{Settings: settings, DataSource: Must(job.ReadData(t.Context(), data, source.Options{}))}
	path := filepath.Join(dir, "b.zip")
	Must(job.Report{Study: prepared, Folder: filepath.Join(dir, "out"), Bundle: path}.Run(t.Context()))
	zipped := Must(zip.OpenReader(path))
	defer zipped.Close()
	files := bundleFiles{}
	for _, f := range zipped.File {
		files[f.Name] = Must(io.ReadAll(Must(f.Open())))
	}
	return files
}

func decoded(text []byte) (value any) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	Must(0, decoder.Decode(&value))
	return value
}

// withRenewedHashes lists every file in the manifest, as its author can.
func (files bundleFiles) withRenewedHashes() bundleFiles {
	hashes := map[string]string{}
	for name, content := range files {
		if name != "manifest.json" {
			hashes[name] = fmt.Sprintf("%x", sha256.Sum256(content))
		}
	}
	manifest := decoded(files["manifest.json"]).(map[string]any)
	manifest["sha256"] = hashes
	renewed := maps.Clone(files)
	renewed["manifest.json"] = Must(json.Marshal(manifest))
	return renewed
}

func (files bundleFiles) underAnotherVersion() bundleFiles {
	other := maps.Clone(files)
	other["results.json"] = regexp.MustCompile(`"version": ?"`).ReplaceAll(files["results.json"], []byte(`"version": "other `))
	return other
}

func (files bundleFiles) reproduce(t *testing.T) (report.Reproduction, error) {
	past, err := run.Find(t.Context(), nil, Write(t, t.TempDir(), "b.zip", string(Zip(files.withRenewedHashes()))))
	if err != nil {
		return report.Reproduction{}, err
	}
	return job.Reproduction{RecordedRun: past}.Run(t.Context())
}

// alter changes, drops, retypes or adds one thing somewhere in a JSON value. It returns the path to it.
func alter(random *rand.Rand, value any) (altered any, path string) {
	descends := random.IntN(8) > 0
	switch v := value.(type) {
	case map[string]any:
		if len(v) == 0 || !descends {
			v["added"] = "γ is 0.1"
			return v, ".added"
		}
		key := slices.Sorted(maps.Keys(v))[random.IntN(len(v))]
		if random.IntN(8) == 0 {
			delete(v, key)
			return v, "." + key
		}
		v[key], path = alter(random, v[key])
		return v, "." + key + path
	case []any:
		if len(v) == 0 {
			return append(v, "added"), "[]"
		}
		i := random.IntN(len(v))
		if !descends {
			return [][]any{slices.Delete(slices.Clone(v), i, i+1), append(v, v[i])}[random.IntN(2)], "[]"
		}
		v[i], path = alter(random, v[i])
		return v, "[]" + path
	case json.Number:
		return []any{Must(v.Float64()) + 1, v.String(), nil}[random.IntN(3)], ""
	case string:
		return []any{v + "x", 1, nil}[random.IntN(3)], ""
	case bool:
		return []any{!v, fmt.Sprint(v)}[random.IntN(2)], ""
	}
	return 0, ""
}

// alterText changes a digit of a file, or drops, repeats or adds a line.
func alterText(random *rand.Rand, text []byte) []byte {
	lines := slices.Collect(bytes.Lines(bytes.TrimSpace(text)))
	lines = slices.DeleteFunc(lines, func(line []byte) bool { return len(bytes.TrimSpace(line)) == 0 })
	i := random.IntN(len(lines) - 1)
	switch random.IntN(6) {
	case 0:
		return bytes.Join(slices.Delete(lines, i, i+1), nil)
	case 1:
		return bytes.Join(slices.Insert(lines, i, lines[i]), nil)
	case 2:
		return bytes.Join(slices.Insert(lines, i, []byte("gamma = 0.1\n")), nil)
	}
	digits := regexp.MustCompile(`[^\d.](\d+\.\d|\d)`).FindAllIndex(text, -1) // none is beyond the tolerance
	changed := slices.Clone(text)
	at := digits[random.IntN(len(digits))][1] - 1
	changed[at] = '0' + (changed[at]-'0'+3)%10
	return changed
}

// forge alters one thing. It returns what must be named as not confirmed, if the bundle is still reproduced.
func forge(random *rand.Rand, files bundleFiles) (what, named string) {
	names := slices.Sorted(maps.Keys(files))
	name := []string{"results.json", "results.json", "results.json", "events.csv", "report.html", "study.toml", "models/1.toml", ""}[random.IntN(8)]
	switch {
	case name == "" && random.IntN(2) == 0:
		name = []string{"summary.html", "models/2.toml", "seed.txt", "inputs/announcements.parquet"}[random.IntN(4)]
		files[name] = files["models/1.toml"]
		return "adding " + name, "nothing"
	case name == "":
		names = slices.DeleteFunc(names, func(name string) bool { return name == "manifest.json" })
		name = names[random.IntN(len(names))]
		delete(files, name)
		return "dropping " + name, "nothing"
	case name != "results.json":
		files[name] = alterText(random, files[name])
		return name, name
	}
	altered, path := alter(random, decoded(files[name]))
	files[name] = Must(json.Marshal(altered))
	switch {
	case strings.HasPrefix(path, ".inputs[]."):
		return path, "the source files"
	case path == ".version":
		return path, "version that made it"
	}
	return path, strings.TrimSuffix(path[strings.LastIndex(path, ".")+1:], "[]")
}

func TestAnyOneAlterationFailsOrIsNamed(t *testing.T) {
	t.Parallel()
	honest := honestBundle(t)
	random := rand.New(rand.NewPCG(21, 0))
	failed := 0
	const forgeries = 160
	for i := range forgeries {
		files := maps.Clone(honest)
		if i%2 == 1 {
			files = files.underAnotherVersion()
		}
		what, named := forge(random, files)
		r, err := files.reproduce(t)
		if err != nil || !r.Same {
			failed++
			continue
		}
		said := strings.Join(warning.Strings(report.Reproduced(r, "").Warnings), "\n")
		if !strings.Contains(said, named) {
			t.Errorf("forgery %d, %s, passes with no word of %q:\n%s", i, what, named, said)
		}
	}
	if failed < forgeries*2/3 {
		t.Errorf("only %d of %d forgeries failed", failed, forgeries)
	}
}

func TestWhatAnHonestOrAlteredBundleIsTold(t *testing.T) {
	t.Parallel()
	honest := honestBundle(t)
	resaved := maps.Clone(honest)
	resaved["results.json"] = Must(json.Marshal(decoded(honest["results.json"])))
	for name, files := range map[string]bundleFiles{"as made": honest, "resaved": resaved, "renamed": honest.underAnotherVersion()} {
		r := Must(files.reproduce(t))
		said := strings.Join(r.NotConfirmed, "\n")
		if !r.Same || strings.Contains(said, "report.html") != (name == "renamed") || !strings.HasSuffix(said, "what a vendor supplied") {
			t.Errorf("%s: %+v", name, r)
		}
	}
	for file, c := range map[string]struct{ old, new, key, from, to string }{
		"study.toml":    {"estimator = 'ols'", "estimator = 'mm'", "fit.estimator", `"mm"`, `"ols"`},
		"models/1.toml": {"tax_rate = 0.3", "tax_rate = 0.1", "tax_rate", "0.1", "0.3"},
		"report.html":   {">6.420%", ">7.420%", "after", "7.420", "6.420"},
	} {
		files := maps.Clone(honest)
		files[file] = bytes.Replace(files[file], []byte(c.old), []byte(c.new), 1)
		r := Must(files.reproduce(t))
		if len(r.Differences) != 1 {
			t.Fatalf("%s: %+v", file, r.Differences)
		}
		if d := r.Differences[0]; r.Same || d.File != file || !strings.HasPrefix(d.Key, c.key) || d.From != c.from || d.To != c.to {
			t.Errorf("%s: %+v", file, d)
		}
	}
}
