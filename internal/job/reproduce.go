package job

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/verify"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/warning"
)

// Reproduction is the job of recomputing a run from its own inputs and settings.
type Reproduction struct {
	RecordedRun RecordedRun
	Folder      string // for the report of the recomputed result, or ""
	Progress    plan.Progress
	Warn        func(...warning.Warning)
}

// Run recomputes the run, and sets it beside all that was recorded.
func (j Reproduction) Run(ctx context.Context) (report.Reproduction, error) {
	p := j.RecordedRun
	writer := Report{Folder: j.Folder, Warn: j.Warn}
	var folder *atomicfs.Folder
	if j.Folder != "" {
		var err error
		folder, err = atomicfs.Claim(ctx, j.Folder, reportFolder)
		if err != nil {
			return report.Reproduction{}, err
		}
		defer folder.Release()
		writer.warnOfRecovery(folder.Found)
	}
	set, err := p.inputs(ctx)
	if err != nil {
		return report.Reproduction{}, err
	}
	result, err := study.Run(ctx, p.Settings, set, study.Everything(), j.Progress)
	if err != nil {
		return report.Reproduction{}, fmt.Errorf("%s cannot be recomputed: %w", p.Name, err)
	}
	outcome, err := p.compareWith(result)
	if err != nil || folder == nil {
		return outcome, err
	}
	run := report.Run{
		Study:     result.Study,
		Version:   result.Version,
		CreatedAt: time.Now().UTC(),
		Standing:  "This is the report of " + p.Name + ", recomputed from its own inputs and settings.",
	}
	run.Fingerprint, err = fingerprint(result.Settings, result.Inputs)
	if err == nil {
		_, err = writer.publish(ctx, nil, folder, result, set, run)
	}
	outcome.Folder = j.Folder
	return outcome, err
}

func (p RecordedRun) compareWith(result *study.Result) (report.Reproduction, error) {
	again, err := Record(result)
	if err != nil {
		return report.Reproduction{}, err
	}
	r := report.Reproduction{
		Run:             p.Name,
		Identical:       bytes.Equal(p.Result, again.Result) && bytes.Equal(p.Events, again.Events),
		RecordedVersion: p.Version,
		Version:         result.Version,
		Outcome:         verify.Records(p.Record, again, result),
		Summary:         result.Summary,
	}
	if p.bundle != nil {
		r.NotConfirmed, err = checkPapers(p.bundle, result, &r.Outcome)
		r.NotConfirmed = append(r.NotConfirmed, takenOnTrust(result, !p.bundle.CreatedAt.IsZero())...)
	}
	r.NotConfirmed = append(r.NotConfirmed, "that the inputs are what a vendor supplied")
	r.Same = r.Holds()
	return r, err
}

// takenOnTrust names what a bundle says of itself, and that nothing in it can show.
func takenOnTrust(r *study.Result, isDated bool) []string {
	origin := "the version that made it, and that its settings and quoted figures are sound: they are its author's"
	if isDated {
		origin = "the time, processor and version that made it, and that its settings and quoted figures are sound: " +
			"they are its author's"
	}
	claims := []string{origin}
	hasTables := slices.ContainsFunc(r.Settings.Valuation.Models, func(m valuation.Model) bool {
		return m.Network != nil && len(m.Network.Readings) > 0
	})
	if len(r.Inputs) > 0 || hasTables {
		claims = append(claims, "the names and SHA-256 hashes of the source files, how they were read, "+
			"and what was left out of them: the bundle holds their rows, and not the files")
	}
	if len(r.Inputs) > 0 && evidence.Simulation(r.Inputs) == "" {
		claims = append(claims, "that the market is real, and not simulated")
	}
	return claims
}
