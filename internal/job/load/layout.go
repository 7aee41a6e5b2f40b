package load

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/readingfile"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/support/clutter"
)

// KindOf returns the kind that a file or folder is named after, or "".
func KindOf(name string) evidence.Kind {
	name = strings.NewReplacer("_", "-", " ", "-", ".", "-").Replace(strings.ToLower(name)) + "-"
	for _, kind := range evidence.Kinds() {
		if strings.HasPrefix(name, string(kind)+"-") {
			return kind
		}
	}
	return ""
}

// Layout is the entries at the top of a data folder.
type Layout struct {
	// Paths are those named after each kind, as prices/, market-caps.csv.gz or dividends-2024.csv.
	Paths       map[evidence.Kind][]string
	ReadingFile string // "" if there is none

	clutter      []string // backups, partial downloads and system files
	unrecognised []string // entries that are not named after a kind
}

// ReadLayout lists a data folder's entries by kind. It fails if the folder has no data.
func ReadLayout(dir string) (Layout, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return Layout{}, err
	}
	layout := Layout{Paths: map[evidence.Kind][]string{}}
	for _, entry := range entries {
		name := entry.Name()
		kind := KindOf(name)
		switch {
		case strings.EqualFold(name, readingfile.Name):
			layout.ReadingFile = filepath.Join(dir, name)
		case clutter.IsSystemFile(name):
			layout.clutter = append(layout.clutter, name)
		case table.Clutter(name):
		case kind == "":
			layout.unrecognised = append(layout.unrecognised, name)
		case clutter.WhyNotData(name) != "":
			layout.clutter = append(layout.clutter, name)
		default:
			layout.Paths[kind] = append(layout.Paths[kind], filepath.Join(dir, name))
		}
	}
	if len(layout.Paths) == 0 {
		return layout, noDataError(dir, layout.clutter)
	}
	return layout, nil
}

func noDataError(dir string, skipped []string) error {
	message := fmt.Sprintf("nothing in %s is named after a kind of data, as dividends.csv or prices/; the kinds are %v",
		dir, evidence.Kinds())
	if skipped != nil {
		message += ". These were skipped as backups, partial downloads or system files: " + joinAbridged(skipped)
	}
	return errors.New(message)
}
