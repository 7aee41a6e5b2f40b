package settings

import "cmp"

// WindowsSettings give the days after the ex-date to which the drop is followed.
type WindowsSettings struct {
	Horizons []int `toml:"horizons" json:"horizons"`
}

func defaultWindows() WindowsSettings { return WindowsSettings{Horizons: []int{1, 2, 3, 4, 5, 10}} }

func (w WindowsSettings) validate() error {
	err := between("the number of horizons", len(w.Horizons), 0, 100)
	for _, days := range w.Horizons {
		err = cmp.Or(err, between("a horizon", days, 1, 250))
	}
	return err
}
