package job

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run"
	"example.com/gamma/internal/run/verify"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/warning"
)

// Reproduction is the job of recomputing a run from its own inputs and settings.
type Reproduction struct {
	RecordedRun run.Recorded
	Folder      string // for the report of the recomputed result, or ""
	Progress    plan.Progress
	Warn        func(...warning.Warning)
}

// Run recomputes the run, and compares the result with the record.
func (j Reproduction) Run(ctx context.Context) (report.Reproduction, error) {
	recorded := j.RecordedRun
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
	set, err := recorded.ReadInputs(ctx)
	if err != nil {
		return report.Reproduction{}, err
	}
	result, err := study.Run(ctx, recorded.Settings, set, study.Everything(), j.Progress)
	if err != nil {
		return report.Reproduction{}, fmt.Errorf("%s cannot be recomputed: %w", recorded.Name, err)
	}
	outcome, err := compareWithRecord(ctx, recorded, result, set)
	if err != nil || folder == nil {
		return outcome, err
	}
	identity := report.Run{
		Study:     result.Study,
		Version:   result.Version,
		CreatedAt: time.Now().UTC(),
		Origin:    "This is the report of " + recorded.Name + ", recomputed from its own inputs and settings.",
	}
	identity.Fingerprint, err = fingerprint(result.Settings, result.Inputs)
	if err == nil {
		_, err = writer.publish(ctx, nil, folder, result, set, identity)
	}
	outcome.Folder = j.Folder
	return outcome, err
}

func compareWithRecord(
	ctx context.Context,
	recorded run.Recorded,
	result *study.Result,
	set *evidence.Set,
) (report.Reproduction, error) {
	recomputed, err := Record(result)
	if err != nil {
		return report.Reproduction{}, err
	}
	r := report.Reproduction{
		Run:             recorded.Name,
		Identical:       bytes.Equal(recorded.Result, recomputed.Result) && bytes.Equal(recorded.Events, recomputed.Events),
		RecordedVersion: recorded.Version,
		Version:         result.Version,
		Outcome:         verify.Records(recorded.Record, recomputed, result, set),
		Summary:         result.Summary,
	}
	r.EarlierMethod, err = verify.DescribeMethod(ctx, result, set)
	if err != nil {
		return r, err
	}
	if b := recorded.Bundle; b != nil {
		r.NotConfirmed, err = r.Attachments(b, result, func() ([]byte, error) { return bundledPage(result, b.Origin) })
		r.NotConfirmed = append(r.NotConfirmed, verify.TakenOnTrust(result, !b.CreatedAt.IsZero())...)
	}
	r.NotConfirmed = append(r.NotConfirmed, "that the inputs are what a vendor supplied")
	r.Same = r.Holds()
	return r, err
}
