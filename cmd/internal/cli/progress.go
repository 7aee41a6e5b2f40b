package cli

import (
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"

	"example.com/gamma/warning"
)

// logEvery is how often a long stage logs how far it is, where no bar can be drawn.
const logEvery = 15 * time.Second

// Announce is part of plan.Progress.
func (e *Env) Announce(workload string) {
	e.Warn(warning.New(warning.LongWork, warning.Text("workload", workload)))
}

// Start is part of plan.Progress. It draws a bar on a terminal, and elsewhere logs a line now and then.
func (e *Env) Start(stage string, steps int) (step func()) {
	e.endProgress()
	switch {
	case e.Quiet:
		return func() {}
	case e.terminal:
		return e.startBar(stage, steps)
	}
	return e.startLogging(stage, steps)
}

func (e *Env) startBar(stage string, steps int) (step func()) {
	bar := progressbar.NewOptions(
		steps,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription(stage),
		progressbar.OptionShowCount(),
		progressbar.OptionClearOnFinish(),
		progressbar.OptionThrottle(50*time.Millisecond),
		progressbar.OptionSetRenderBlankState(true),
	)
	// A bar that cannot be drawn is no failure.
	e.endStage = func() { _ = bar.Finish() }
	return func() { _ = bar.Add(1) }
}

func (e *Env) startLogging(stage string, steps int) (step func()) {
	var done atomic.Int64
	ended := make(chan struct{})
	e.endStage = func() { close(ended) }
	go func() {
		for {
			select {
			case <-ended:
				return
			case <-time.After(logEvery):
			}
			if n := done.Load(); n < int64(steps) {
				e.Log.Info().Msgf("%s: %d of %d steps are done", stage, n, steps)
			}
		}
	}()
	return func() { done.Add(1) }
}

func (e *Env) endProgress() {
	if e.endStage != nil {
		e.endStage()
		e.endStage = nil
	}
}
