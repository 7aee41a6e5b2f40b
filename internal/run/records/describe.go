package records

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/study/settings"
)

// Inherited lists, as "key = value", each setting that differs from those that the same study and flags
// give with no bundle beneath them. Both must be complete.
func Inherited(s settings.Study, alone settings.Study) []string {
	var inherited []string
	models := func(of settings.Study) map[string]string { return Values(settings.Study{Valuation: of.Valuation}) }
	if !maps.Equal(models(s), models(alone)) {
		var names []string
		for _, model := range s.Valuation.Models {
			names = append(names, model.Name)
		}
		inherited = append(inherited, "valuation.models = ["+strings.Join(names, ", ")+"]")
	}
	alone.Valuation = s.Valuation
	alone.Name = s.Name
	isBlank := func(value string) bool { return compare.IsEmpty(value) || value == `""` }
	for _, change := range SettingChanges(alone, s) {
		if !isBlank(change.From) || !isBlank(change.To) || change.Key == CrossChecksKey {
			inherited = append(inherited, change.Key+" = "+cmp.Or(Readable(change.To), "nothing"))
		}
	}
	return inherited
}

// Group is the settings of one table of a study file, as a list of "key = value".
type Group struct{ Name, Values string }

var keyWords = strings.NewReplacer("_", " ", ".", " ", "[", " ", "]", "")

// Readable writes a value of a [compare.Change], or of a setting, without JSON's quotes and escapes.
func Readable(value string) string {
	var text string
	if json.Unmarshal([]byte(value), &text) == nil && value != "null" {
		return text
	}
	var list []json.RawMessage
	if json.Unmarshal([]byte(value), &list) != nil {
		return value
	}
	var items []string
	for _, item := range list {
		items = append(items, Readable(string(item)))
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// Describe lists the settings that have a value.
func Describe(s settings.Study) (groups []Group) {
	all := Values(s)
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if all[key] == `""` {
			continue
		}
		group, name, nested := strings.Cut(key, ".")
		if model, rest, ok := strings.Cut(key, "]."); ok {
			group = model + "]"
			name = rest
		} else if !nested {
			group = "study"
			name = key
		}
		pair := keyWords.Replace(name) + " = " + Readable(all[key])
		group = keyWords.Replace(group)
		i := slices.IndexFunc(groups, func(g Group) bool { return g.Name == group })
		if i < 0 {
			groups = append(groups, Group{Name: group, Values: pair})
		} else {
			groups[i].Values += "; " + pair
		}
	}
	return groups
}
