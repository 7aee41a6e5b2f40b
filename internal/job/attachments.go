package job

import (
	"bytes"
	"io"
	"maps"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/warning"
)

// bundledPage renders the report for a bundle. It omits everything from the author's database, so that a recipient can
// regenerate and check the whole page.
func bundledPage(r *study.Result, origin bundle.Origin) ([]byte, error) {
	run := report.Run{
		Study:     r.Settings.Name,
		Version:   r.Version,
		CreatedAt: origin.CreatedAt,
		Reproduce: "estimate reproduce BUNDLE",
		Origin:    "This report is part of a bundle, which holds its inputs and settings.",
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
		files, err := bundle.StudyFiles(r.Settings)
		if err != nil {
			return err
		}
		files[bundle.ReportFile], err = bundledPage(r, b.Origin)
		if err != nil {
			return err
		}
		var attachments []atomicfs.File
		for _, name := range slices.Sorted(maps.Keys(files)) {
			attachments = append(attachments, atomicfs.Bytes(name, files[name]))
		}
		return b.Write(w, attachments)
	}}
}

// noteLicence reminds the author of a bundle that has just been written if it holds market data.
func (j Report) noteLicence(set *evidence.Set) {
	if j.Bundle != "" && j.Warn != nil && bundle.HoldsMarketData(set.Batches) {
		j.Warn(warning.New(warning.NeedsLicence, warning.Text("notice", bundle.Notice)).In(j.Bundle))
	}
}
