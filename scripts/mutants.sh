#!/bin/sh
# Breaks the code one operator at a time, with gremlins, and counts the mutants that a package's own tests kill.
# Usage: scripts/mutants.sh [TARGET...], where a target is a package, or some of its files: internal/study:result.go,points.go
set -eu
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- \
	gamma \
	futures \
	utilisation \
	wacc \
	internal/study/lines \
	internal/study:result.go \
	internal/output/report/answer:page.go,decision.go,summary.go

export CGO_ENABLED=0
least=90 # per cent
version=v0.6.0
tools="$PWD/.tools/gremlins-$version"

[ -x "$tools/gremlins" ] || GOBIN="$tools" go install "github.com/go-gremlins/gremlins/cmd/gremlins@$version"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The time allowed for a mutant is a multiple of the first run's, so that run must not come from the cache.
GOFLAGS="$(go env GOFLAGS) -short -count=1 -vet=off -ldflags=-s"
export GOFLAGS
ulimit -d 2000000 2>/dev/null || true # KB: a mutant can append for ever

# others prints a pattern for the files that are not to be mutated: those of subpackages, and those not asked for.
others() {
	printf /
	[ -n "$2" ] || return 0
	for path in "$1"/*.go; do
		case ",$2," in
		*",${path##*/},"*) ;;
		*) printf '|^%s$' "${path##*/}" ;;
		esac
	done
}

# mutate KIND FILE LINE COLUMN prints the file with the operator at that place changed as gremlins would change it.
mutate() {
	LC_ALL=C awk -v kind="$1" -v line="$3" -v column="$4" '
		BEGIN {
			swaps["ARITHMETIC_BASE"] = "+ - - + * / / * % *"
			swaps["CONDITIONALS_BOUNDARY"] = ">= > <= < > >= < <="
			swaps["CONDITIONALS_NEGATION"] = "== != != == >= < <= > > <= < >="
			swaps["INCREMENT_DECREMENT"] = "++ -- -- ++"
			swaps["INVERT_NEGATIVES"] = "- +"
			count = split(swaps[kind], swap, " ")
		}
		NR == line {
			for (i = 1; i < count; i += 2) {
				if (substr($0, column, length(swap[i])) == swap[i]) {
					$0 = substr($0, 1, column - 1) swap[i + 1] substr($0, column + length(swap[i]))
					break
				}
			}
		}
		{ print }' "$2"
}

# is_killed PACKAGE KIND FILE:LINE:COLUMN tries a mutant that gremlins passed over. Go's coverage leaves out
# constants and the conditions of a switch, so gremlins takes them for unreached whatever the tests do.
is_killed() {
	file="$PWD/$1/${3%%:*}"
	place=${3#*:}
	mutate "$2" "$file" "${place%:*}" "${place#*:}" >"$work/mutant.go"
	printf '{"Replace": {"%s": "%s"}}' "$file" "$work/mutant.go" >"$work/overlay.json"
	nice go test -overlay "$work/overlay.json" -failfast -timeout 2m "./$1" >"$work/test" 2>&1 </dev/null || true
	grep -q -e '^--- FAIL' -e '^panic: ' "$work/test" && ! grep -q '^panic: test timed out' "$work/test"
}

status=0
for target; do
	package=${target%%:*}
	files=${target#"$package"}
	if ! nice "$tools/gremlins" unleash "./$package" --workers 1 --timeout-coefficient 10 \
		--exclude-files "$(others "$package" "${files#:}")" >"$work/log" 2>&1; then
		cat "$work/log" >&2
		exit 1
	fi
	sed -En 's/^ *(KILLED|LIVED|NOT COVERED|TIMED OUT) ([A-Z_]+) at (.*)/\2 \3 \1/p' "$work/log" >"$work/mutants"
	total=0
	killed=0
	retried=0
	while read -r kind at outcome; do
		total=$((total + 1))
		if [ "$outcome" = KILLED ]; then
			killed=$((killed + 1))
		elif [ "$outcome" = "NOT COVERED" ] && is_killed "$package" "$kind" "$at"; then
			killed=$((killed + 1))
			retried=$((retried + 1))
		else
			echo "  $package/$at: $kind $outcome"
		fi
	done <"$work/mutants"
	if [ "$total" -eq 0 ]; then
		echo "$target has no mutants: name a package's folder, and any of its files after a colon" >&2
		exit 1
	fi
	echo "$target: $killed/$total killed ($((100 * killed / total))%), $retried of them outside Go's coverage"
	if [ $((100 * killed)) -lt $((least * total)) ]; then
		echo "$target is under $least%" >&2
		status=1
	fi
done
exit $status
