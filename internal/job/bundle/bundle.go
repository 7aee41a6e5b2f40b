// Package bundle packs a run with its inputs, so that another party can reproduce it with no database.
//
// A bundle is a zip file: manifest.json, results.json, events.csv, and inputs/KIND.parquet.
package bundle

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/input/columnar"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/study"
)

// Notice goes into every bundle, and is shown when one is written.
const Notice = "This bundle holds market data, which you may need a licence to share or use."

const (
	format     = 1
	eventsFile = "inputs/events.parquet"
	largest    = 4 << 30
)

type manifest struct {
	Format    int               `json:"format"`
	Notice    string            `json:"notice"`
	Reproduce string            `json:"reproduce"`
	SHA256    map[string]string `json:"sha256"` // of each other file
}

// Bundle is a run with all that it read. The settings and the batches' hashes are in the record.
type Bundle struct {
	study.Record
	Records evidence.Records
	Table   []dropoff.Event // a ready-made event table, if the run used one
}

func (b *Bundle) frames() map[string]frame.Frame {
	frames := map[string]frame.Frame{eventsFile: study.LedgerFrame(&b.Table, "")}
	for _, kind := range evidence.Kinds() {
		frames["inputs/"+string(kind)+".parquet"] = b.Records.Frame(kind)
	}
	return frames
}

func hash(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// Write writes the bundle.
func (b *Bundle) Write(w io.Writer) error {
	files := map[string][]byte{"results.json": b.Result, "events.csv": b.Events}
	for name, f := range b.frames() {
		if f.Len() > 0 {
			var content bytes.Buffer
			if err := rows.WriteParquet(&content, f); err != nil {
				return err
			}
			files[name] = content.Bytes()
		}
	}
	m := manifest{format, Notice, "estimate reproduce FILE", map[string]string{}}
	names := []string{"manifest.json"}
	for name, content := range files {
		m.SHA256[name], names = hash(content), append(names, name)
	}
	var err error
	if files["manifest.json"], err = json.MarshalIndent(m, "", "  "); err != nil {
		return err
	}
	slices.Sort(names)
	archive := zip.NewWriter(w)
	for _, name := range names {
		member, err := archive.Create(name)
		if err == nil {
			_, err = member.Write(files[name])
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

// Read reads a bundle, and refuses one whose files do not match their hashes.
func Read(path string) (*Bundle, error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, fmt.Errorf("%s is neither a run's number nor a readable bundle: %w", path, err)
	}
	defer archive.Close()
	b, err := read(&archive.Reader)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return b, nil
}

func read(archive *zip.Reader) (*Bundle, error) {
	content := func(name string) ([]byte, error) {
		i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return f.Name == name })
		if i < 0 || archive.File[i].UncompressedSize64 > largest {
			return nil, fmt.Errorf("%s is missing or over 4 GiB, so this is not a whole bundle", name)
		}
		r, err := archive.File[i].Open()
		if err != nil {
			return nil, err
		}
		defer r.Close()
		return io.ReadAll(r)
	}
	var m manifest
	text, err := content("manifest.json")
	if err = cmp.Or(err, json.Unmarshal(text, &m)); err != nil {
		return nil, err
	}
	if m.Format != format {
		return nil, fmt.Errorf("it has format %d, and this version of Gamma reads format %d; upgrade Gamma", m.Format, format)
	}
	b := new(Bundle)
	frames := b.frames()
	for name, sum := range m.SHA256 {
		data, err := content(name)
		if err == nil && hash(data) != sum {
			err = errors.New("it does not match its hash, so the bundle has been changed")
		}
		if f, isInput := frames[name]; err == nil && isInput {
			err = fill(f, data)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		switch name {
		case "results.json":
			b.Result = data
		case "events.csv":
			b.Events = data
		}
	}
	return b, nil
}

func fill(f frame.Frame, content []byte) error {
	var bad error
	header := true
	err := columnar.Read(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), func(cells []string) bool {
		if header {
			if header = false; !slices.Equal(cells, f.Names()) {
				bad = fmt.Errorf("its columns are %v, not %v", cells, f.Names())
			}
			return bad == nil
		}
		for i, c := range f.Columns {
			bad = cmp.Or(bad, c.Set(cells[i]))
		}
		f.Append()
		return bad == nil
	})
	return cmp.Or(err, bad)
}
