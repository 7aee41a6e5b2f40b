package dataset_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"example.com/gamma/dataset"
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study/simulate"
)

// This estimates θ from a folder of files, as "estimate dropoff --data" does.
func Example() {
	folder := simulatedFolder() // a made-up market in which θ is 0.4; give your own folder instead
	defer os.RemoveAll(folder)

	ctx := context.Background()
	data, err := dataset.Read(ctx, folder)
	if err != nil {
		log.Fatal(err)
	}
	for _, warning := range data.Warnings {
		log.Print(warning)
	}
	ledger := dropoff.NewPanel(data.Market).Ledger(dropoff.DefaultRules())
	events := dropoff.Kept(ledger.Events)
	fit, err := dropoff.Fit(ctx, events, dropoff.DefaultSpec(), dropoff.DefaultInference())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("θ is %.2f, from %d dividends\n", fit.Theta.Value, len(events))
	// Output: θ is 0.48, from 786 dividends
}

// simulatedFolder does what "estimate simulate --firms 150 --years 3" does.
func simulatedFolder() string {
	folder, err := os.MkdirTemp("", "gamma-example-")
	if err != nil {
		log.Fatal(err)
	}
	settings := simulate.Default()
	settings.Firms = 150
	settings.Years = 3
	if err := job.Simulate(folder, settings, false, false); err != nil {
		log.Fatal(err)
	}
	return folder
}
