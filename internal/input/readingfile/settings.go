package readingfile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/support/suggest"
)

// setting is one thing that an entry sets: a key, one field of its map, or one ignored column.
type setting struct {
	value string
	apply func(*source.Options)
}

// textKeys are the keys that take one word or name. Each is a flag's name, with underscores.
var textKeys = map[string]func(*source.Options) *string{
	"unit":          func(o *source.Options) *string { return &o.Unit },
	"franking_unit": func(o *source.Options) *string { return &o.FrankingUnit },
	"rate_unit":     func(o *source.Options) *string { return &o.RateUnit },
	"sheet":         func(o *source.Options) *string { return &o.Sheet },
	"date_order":    func(o *source.Options) *string { return &o.DateOrder },
	"decimal":       func(o *source.Options) *string { return &o.Decimal },
	"code":          func(o *source.Options) *string { return &o.Code },
	"currency":      func(o *source.Options) *string { return &o.Currency },
	"date":          func(o *source.Options) *string { return &o.Date },
}

// Keys returns every key that an entry may have.
func Keys() []string {
	return append(slices.Sorted(maps.Keys(textKeys)), "ignore", "map", "skip_bad_rows")
}

func parseSettings(heading string, keys map[string]any) (map[string]setting, error) {
	settings := map[string]setting{}
	for _, written := range slices.Sorted(maps.Keys(keys)) {
		key := strings.ReplaceAll(written, "-", "_")
		value := keys[written]
		_, isTable := value.(map[string]any)
		var err error
		switch {
		case key != written && keys[key] != nil:
			err = fmt.Errorf("%s and %s are the same key; keep one", written, key)
		case key == "map":
			err = parseMap(value, settings)
		case key == "ignore":
			err = parseIgnore(value, settings)
		case key == "skip_bad_rows":
			err = parseSkip(value, settings)
		case textKeys[key] != nil:
			err = parseText(key, value, settings)
		case isTable: // TOML reads [dividends.csv] as the table csv within the table dividends
			err = fmt.Errorf("a file's name must be in quotes, as [%q]", heading+"."+written)
		default:
			err = fmt.Errorf("unknown key %q; did you mean %q?", written, suggest.Nearest(key, Keys(), 1)[0])
		}
		if err != nil {
			return nil, err
		}
	}
	return settings, nil
}

// textOf also takes a bare number or date, as for a column's number or a sheet named 2024.
func textOf(value any) (text string, ok bool) {
	switch v := value.(type) {
	case string:
		return v, v != ""
	case int64:
		return strconv.FormatInt(v, 10), true
	case toml.LocalDate:
		return v.String(), true
	}
	return "", false
}

func parseText(key string, value any, settings map[string]setting) error {
	text, ok := textOf(value)
	if !ok {
		return fmt.Errorf("%s must be some text in quotes", key)
	}
	if key != "sheet" && key != "code" && key != "currency" { // the other values are keywords or dates
		text = strings.ToLower(text)
	}
	s := setting{value: text, apply: func(o *source.Options) { *textKeys[key](o) = text }}
	settings[key] = s
	alone := source.Options{Advice: advice.InFolder(Name)} // so that an error names the key, and not the flag
	s.apply(&alone)
	return alone.Validate()
}

func parseMap(value any, settings map[string]setting) error {
	wrong := errors.New(`map must give a column's name or number for each field, as map = { amount = "Div 2" }`)
	fields, isTable := value.(map[string]any)
	if !isTable {
		return wrong
	}
	for field, written := range fields {
		column, ok := textOf(written)
		if !ok {
			return wrong
		}
		settings["map."+field] = setting{value: column, apply: func(o *source.Options) {
			if o.Map == nil {
				o.Map = map[string]string{}
			}
			o.Map[field] = column
		}}
	}
	return nil
}

func parseIgnore(value any, settings map[string]setting) error {
	columns, isList := value.([]any)
	if !isList {
		columns = []any{value}
	}
	for _, written := range columns {
		column, ok := textOf(written)
		if !ok {
			return errors.New(`ignore must list the names or numbers of columns, as ignore = ["Yield"]`)
		}
		settings["ignore."+column] = setting{value: column, apply: func(o *source.Options) {
			if !slices.Contains(o.Ignore, column) {
				o.Ignore = append(o.Ignore, column)
			}
		}}
	}
	return nil
}

func parseSkip(value any, settings map[string]setting) error {
	skip, isBool := value.(bool)
	if !isBool {
		return errors.New("skip_bad_rows must be true or false")
	}
	settings["skip_bad_rows"] = setting{
		value: strconv.FormatBool(skip),
		apply: func(o *source.Options) { o.SkipBadRows = skip },
	}
	return nil
}
