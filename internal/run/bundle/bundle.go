// Package bundle packs a run with its inputs, so that another party can reproduce and question it with
// no database.
//
// A bundle is a zip file: manifest.json, results.json, events.csv and inputs/KIND.parquet. From format
// 2 it also has the study as TOML, and the report. Those are for people: a run never rests on them, but
// reproduction checks them. From format 3 the manifest says when and on what the report was made.
// From format 4 its notice says whether there is market data.
package bundle

import (
	"archive/zip"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/support/atomicfs"
)

// Notice goes into a bundle that holds market data, and is shown when one is written.
const Notice = "This bundle holds market data, which you may need a licence to share or use."

// noMarketNotice goes into any other bundle, from format 4.
const noMarketNotice = "This bundle holds no market data."

// HoldsMarketData reports whether any input is of a kind that vendors license. Official statistics, rates,
// company accounts and lists of firms are not.
func HoldsMarketData(inputs []evidence.Batch) bool {
	licensed := []evidence.Kind{
		evidence.Dividends, evidence.Prices, evidence.Index, evidence.MarketCaps,
		evidence.CapitalChanges, evidence.Announcements, evidence.Futures, evidence.EventTable,
	}
	return slices.ContainsFunc(inputs, func(b evidence.Batch) bool { return slices.Contains(licensed, b.Kind) })
}

func noticeFor(format int, inputs []evidence.Batch) string {
	if format >= 4 && !HoldsMarketData(inputs) {
		return noMarketNotice
	}
	return Notice
}

const (
	manifestFile = "manifest.json"
	resultFile   = "results.json"
	ledgerFile   = "events.csv"
	howToCheck   = "estimate reproduce FILE"
)

// format is that of a new bundle.
var format = release.Current.Release().BundleFormat

// The files that are for people.
const (
	ReportFile = "report.html"
	StudyFile  = "study.toml"
	SeedFile   = "seed.txt" // only for a seed that TOML cannot hold
)

// ModelFile names the file of a study's model, counting from 0.
func ModelFile(i int) string { return fmt.Sprintf("models/%d.toml", i+1) }

type manifest struct {
	Format    int               `json:"format"`
	Notice    string            `json:"notice"`
	Reproduce string            `json:"reproduce"`
	SHA256    map[string]string `json:"sha256"` // of each other file
	Origin
}

// Origin is when and on what a bundle says that it was made. Formats 1 and 2 do not say.
type Origin struct {
	CreatedAt time.Time `json:"created_at,omitzero"`
	Processor string    `json:"processor,omitempty"` // as Go names it
}

// Bundle is a run with all that it read. Its settings and batches are those of the record.
type Bundle struct {
	records.Record
	Origin
	Set *evidence.Set
	// Attachments holds, by name, the report, the study and its models in a bundle that has been read.
	Attachments map[string][]byte
}

func inputFile(kind evidence.Kind) string { return "inputs/" + string(kind) + ".parquet" }

func inputKinds() []evidence.Kind { return append(evidence.Kinds(), evidence.EventTable) }

func (b *Bundle) frame(kind evidence.Kind) frame.Frame {
	if kind == evidence.EventTable {
		return sample.LedgerFrame(&b.Set.Events, "")
	}
	return b.Set.Frame(kind)
}

// Write writes the bundle, with some more files for people to read.
func (b *Bundle) Write(w io.Writer, more []atomicfs.File) error {
	if err := b.checkWritable(); err != nil {
		return fmt.Errorf("no one could open this bundle: %w", err)
	}
	files := append([]atomicfs.File{
		atomicfs.Bytes(resultFile, b.Result),
		atomicfs.Bytes(ledgerFile, b.Events),
	}, more...)
	for _, kind := range inputKinds() {
		if f := b.frame(kind); f.Len() > 0 {
			files = append(files, atomicfs.File{
				Name:  inputFile(kind),
				Write: func(w io.Writer) error { return rows.WriteParquet(w, f) },
			})
		}
	}
	m := manifest{
		Format:    format,
		Notice:    noticeFor(format, b.Set.Batches),
		Reproduce: howToCheck,
		SHA256:    map[string]string{},
		Origin:    b.Origin,
	}
	archive := zip.NewWriter(w)
	for _, file := range files {
		member, err := archive.Create(file.Name)
		if err != nil {
			return err
		}
		hash := sha256.New()
		if err := file.Write(io.MultiWriter(member, hash)); err != nil {
			return err
		}
		m.SHA256[file.Name] = hex.EncodeToString(hash.Sum(nil))
	}
	text, err := rows.JSON(m)
	if err != nil {
		return err
	}
	member, err := archive.Create(manifestFile)
	if err != nil {
		return err
	}
	_, err = member.Write(text)
	return cmp.Or(err, archive.Close())
}
