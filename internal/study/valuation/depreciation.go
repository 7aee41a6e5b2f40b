package valuation

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/wacc"
	"example.com/gamma/warning"
)

// isDepreciated reports whether the class has any life, or any yearly list of depreciation.
func (a Asset) isDepreciated() bool {
	hasLife := cmp.Or(a.RemainingLife, a.Life, a.TaxRemainingLife, a.TaxLife) != nil
	return hasLife || a.OpeningDepreciation != nil || a.TaxOpeningDepreciation != nil
}

func hasAmount(amounts Amounts) bool {
	return slices.ContainsFunc(amounts, func(v float64) bool { return v != 0 })
}

// validateLives accepts a class that is not depreciated at all. Any other must say how each of its amounts is.
func (a Asset) validateLives() error {
	if !a.isDepreciated() {
		if a.TaxMethod == wacc.Diminishing {
			return errors.New("tax_life is missing, and tax_method needs it")
		}
		return nil
	}
	check := func(key string, life *float64, isNeeded bool) error {
		if life != nil && !(*life > 0) {
			return fmt.Errorf("%s is %g; it must be above zero, or for land leave out every life", key, *life)
		}
		if isNeeded {
			return need(key, life)
		}
		return nil
	}
	checkOpening := func(lifeKey string, life *float64, listKey string, list Amounts, opening float64) error {
		if life == nil && list == nil && opening != 0 {
			return fmt.Errorf("%s is missing; give it, or give each year's %s", lifeKey, listKey)
		}
		return check(lifeKey, life, false)
	}
	return cmp.Or(
		checkOpening("remaining_life", a.RemainingLife, "opening_depreciation", a.OpeningDepreciation, a.Opening),
		check("life", a.Life, hasAmount(a.Capex)),
		checkOpening("tax_remaining_life", a.TaxRemainingLife, "tax_opening_depreciation", a.TaxOpeningDepreciation, a.TaxOpening),
		check("tax_life", a.TaxLife, hasAmount(a.capitalised()) || hasAmount(a.Contributions)),
	)
}

// Undepreciated names the asset classes that are not depreciated.
func (m Model) Undepreciated() []string {
	return m.classesWhere(func(a Asset) bool { return !a.isDepreciated() })
}

func (m Model) classesWhere(holds func(Asset) bool) (names []string) {
	if m.Network == nil {
		return nil
	}
	for i, a := range m.Network.Assets {
		if holds(a) {
			names = append(names, className(a, i))
		}
	}
	return names
}

func className(a Asset, position int) string { return cmp.Or(a.Name, fmt.Sprint("Class ", position+1)) }

// Warnings names the classes that are not depreciated, although they have a tax value or spending and are not land.
func (m Model) Warnings() []warning.Warning {
	doubtful := m.classesWhere(func(a Asset) bool {
		matters := a.TaxOpening != 0 || hasAmount(a.Capex) || hasAmount(a.Contributions)
		return !a.isDepreciated() && matters && !isLand(a.Name)
	})
	if doubtful == nil {
		return nil
	}
	classes := "“" + strings.Join(doubtful, "”, “") + "”"
	return []warning.Warning{warning.New(warning.NotDepreciated, warning.Text("classes", classes))}
}

var (
	nameQualifier = regexp.MustCompile(`\(.*?\)|\s[-–—]\s|:`)
	nameList      = regexp.MustCompile(`\band\b|[&,/+]`)
	endsInLand    = regexp.MustCompile(`\b(lands?|land rights|easements?|rights?[ -]of[ -]way)[\s\d]*$`)
	builtOnLand   = regexp.MustCompile(`building|improvement|structure`)
)

// isLand reports whether a class's name lists only land: "Land and easements", "Substation land" or
// "Land - system", but not "Land and buildings" or "Inland lines".
func isLand(name string) bool {
	name = strings.ToLower(name)
	if builtOnLand.MatchString(name) {
		return false
	}
	listsOnlyLand := func(phrase string) bool {
		isOther := func(item string) bool { return !endsInLand.MatchString(item) }
		return !slices.ContainsFunc(nameList.Split(phrase, -1), isOther)
	}
	return slices.ContainsFunc(nameQualifier.Split(name, -1), listsOnlyLand)
}
