//go:build ruleguard

// Package gorules holds the project's own lint rules. golangci-lint reads this file, and nothing compiles it.
package gorules

import "github.com/quasilyte/go-ruleguard/dsl"

// methodComparison keeps all that differs between releases in internal/release.
func methodComparison(m dsl.Matcher) {
	const advice = "do not compare method numbers: read a named rule from Method.Rules, or ask Method.Includes"
	m.Import("example.com/gamma/internal/release")
	m.Match(`$x == $y`, `$x != $y`, `$x < $y`, `$x <= $y`, `$x > $y`, `$x >= $y`).
		Where(m["x"].Type.Is("release.Method") || m["y"].Type.Is("release.Method")).
		Report(advice)
	m.Match(`switch $x { $*_ }`, `switch $_; $x { $*_ }`).
		Where(m["x"].Type.Is("release.Method")).
		Report(advice)
	m.Match(`$x.Includes($y)`).
		Where(m["x"].Type.Is("release.Method") && m["y"].Const).
		Report("Includes takes the Since of a stage, line or published figure; for anything else, add a rule to release.Rules")
}
