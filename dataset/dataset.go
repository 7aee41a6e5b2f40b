package dataset

import (
	"context"
	"os"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// Data is the content of a data folder or a bundle. A kind of data that it lacks is left empty.
type Data struct {
	// Market is prepared as the commands prepare it: each firm is under its latest code, and market caps have
	// been passed through [market.CarryCaps].
	Market market.Data
	// Events is set, in place of Market, only for a bundle that was made from a ready-made table of events.
	Events []dropoff.Event

	Futures []futures.Trade
	Rates   []futures.Rate

	Tax      []utilisation.Figure
	Holdings []utilisation.Holding
	Accounts []utilisation.Account

	// Simulated reports whether any of the data is made up.
	Simulated bool
	// Warnings say what was assumed or skipped in reading the files, and where two of them disagree.
	Warnings []warning.Warning
}

// Read reads the data folder or the bundle at path. Where two files give the same row, the later name wins.
// A file that cannot be read is an error, which names the line and any option that would help.
//
// Of a bundle it reads only the data, and not its author's settings or results.
func Read(ctx context.Context, path string) (Data, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Data{}, err
	}
	if info.IsDir() {
		return readFolder(ctx, path)
	}
	b, err := bundle.Read(path)
	if err != nil {
		return Data{}, err
	}
	data := dataOf(b.Set)
	for _, batch := range b.Set.Batches {
		data.addWarnings(batch.Name, batch.CodedWarnings())
	}
	return data, nil
}

func readFolder(ctx context.Context, dir string) (Data, error) {
	files, err := load.OpenFolder(dir, source.Options{}, "read")
	if err != nil {
		return Data{}, err
	}
	defer files.Close()
	set, read, err := load.InMemory(ctx, files)
	if err != nil {
		return Data{}, err
	}
	data := dataOf(set)
	for _, file := range read.Files {
		data.addWarnings(file.Name, file.AllWarnings())
	}
	data.Warnings = slices.Concat(data.Warnings, read.Warnings, files.Warnings)
	return data, nil
}

func dataOf(set *evidence.Set) Data {
	in := sample.UnderLatestCodes(set.Inputs())
	in.Market.Caps = market.CarryCaps(in.Market.Caps)
	return Data{
		Market:    in.Market,
		Events:    in.Events,
		Futures:   in.Futures,
		Rates:     in.Rates,
		Tax:       in.Tax,
		Holdings:  in.Holdings,
		Accounts:  in.Accounts,
		Simulated: in.Simulation != "",
	}
}

func (d *Data) addWarnings(file string, warnings []warning.Warning) {
	for _, w := range warnings {
		d.Warnings = append(d.Warnings, warning.SaidOf("in "+file, w)...) // which JSON keeps
	}
}
