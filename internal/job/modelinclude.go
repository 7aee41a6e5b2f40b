package job

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"

	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/notation"
)

// modelKeys holds a model file's keys twice: alone, and merged over the defaults of the file that it includes.
type modelKeys struct {
	own, merged valuation.Model
}

// readModelKeys reads a model file over any file that it includes. Tables merge key by key, and a list is replaced whole.
func readModelKeys(file string) (modelKeys, error) {
	content, err := tomlfile.Content(file)
	if err != nil {
		return modelKeys{}, err
	}
	keys := modelKeys{merged: valuation.Model{Name: filepath.Base(file)}}
	if err := tomlfile.Decode(file, content, &keys.own); err != nil {
		return keys, err
	}
	if keys.own.Include != "" {
		if err := readDefaults(file, keys.own.Include, &keys.merged); err != nil {
			return keys, fmt.Errorf("%s: include: %w", file, err)
		}
	}
	hasOwnAssets := keys.own.Network != nil && (keys.own.Network.Assets != nil || keys.own.Network.AssetsFile != "")
	if hasOwnAssets && keys.merged.Network != nil {
		keys.merged.Network.Assets = nil // the model's own asset classes replace the defaults, from either place
		keys.merged.Network.AssetsFile = ""
	}
	if err := tomlfile.Decode(file, content, &keys.merged); err != nil {
		return keys, err
	}
	keys.merged.Include = ""
	if n := keys.merged.Network; n != nil && keys.own.Include != "" {
		included, _ := tomlfile.Content(relativeTo(file, keys.own.Include)) // readDefaults has read it
		n.Readings = []string{fmt.Sprintf("%s (SHA-256 %x): included as defaults", keys.own.Include, sha256.Sum256(included))}
	}
	return keys, nil
}

// readDefaults reads an included file. The paths of its tables become relative to the model, as the model's own are.
func readDefaults(model, included string, into *valuation.Model) error {
	if err := tomlfile.Read(relativeTo(model, included), into); err != nil {
		return err
	}
	if into.Include != "" {
		return fmt.Errorf("%s itself includes %s, but an included file cannot include another; copy those keys into it",
			included, into.Include)
	}
	if n := into.Network; n != nil {
		for _, table := range []*string{&n.AssetsFile, &n.YearsFile} {
			if *table != "" {
				*table = relativeTo(included, *table)
			}
		}
	}
	return nil
}

// modelInputs returns the other files that a model reads, so that no output replaces one. If the model has an error, it
// returns the files found so far, and the command reports the error later.
func modelInputs(file string) (paths []string) {
	keys, _ := readModelKeys(file)
	names := []string{keys.own.Include}
	for _, n := range []*valuation.Network{keys.own.Network, keys.merged.Network} {
		if n != nil {
			names = append(names, n.AssetsFile, n.YearsFile)
		}
	}
	for _, name := range names {
		if path := relativeTo(file, name); name != "" && !slices.Contains(paths, path) {
			paths = append(paths, path)
		}
	}
	return paths
}

// keepOwnLists clears the yearly lists that are only defaults, so that the model's table of years can give them.
func keepOwnLists(n, own *valuation.Network) {
	n.Opex = own.Opex
	n.Inflation = own.Inflation
	n.CostsOfDebt = own.CostsOfDebt
	n.Capex = own.Capex
	n.Contributions = own.Contributions
	n.Depreciation = own.Depreciation
	n.TaxDepreciation = own.TaxDepreciation
}

// fillMissingLists restores the defaults of the lists that the table did not give.
func fillMissingLists(n *valuation.Network, defaults valuation.Network) {
	fillList(&n.Opex, defaults.Opex)
	fillList(&n.Inflation, defaults.Inflation)
	fillList(&n.CostsOfDebt, defaults.CostsOfDebt)
	fillList(&n.Capex, defaults.Capex)
	fillList(&n.Contributions, defaults.Contributions)
	fillList(&n.Depreciation, defaults.Depreciation)
	fillList(&n.TaxDepreciation, defaults.TaxDepreciation)
}

func fillList[T float64 | notation.Rate](list *notation.Yearly[T], byDefault notation.Yearly[T]) {
	if *list == nil {
		*list = byDefault
	}
}
