#!/bin/sh
# Fails if an exported name of the library has changed, since a released commit, in a way that breaks a caller.
set -eu
cd "$(dirname "$0")/.."

export CGO_ENABLED=0
version=v0.0.0-20261109185158-a52e3aef5920
tools="$PWD/.tools/apidiff-$version"

[ -x "$tools/apidiff" ] || GOBIN="$tools" go install "golang.org/x/exp/cmd/apidiff@$version"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
status=0

# The warning types moved out of an internal package, where no caller could name them. This drops each line
# that reports that move and nothing else.
without_moved_warnings() {
	sed -e 's#/internal/support/warning\.#/warning.#g' -e '/: changed from \(.*\) to \1$/d'
}

# check COMMIT PACKAGE...
check() {
	released=$1
	shift
	old="$work/$released"
	mkdir "$old"
	git archive --output "$old/source.tar" "$released"
	tar -xf "$old/source.tar" -C "$old"
	for package; do
		(cd "$old" && "$tools/apidiff" -w "$package.api" "example.com/gamma/$package")
		"$tools/apidiff" -incompatible "$old/$package.api" "example.com/gamma/$package" >>"$old/changed"
	done
	without_moved_warnings <"$old/changed" >"$old/broken"
	if [ -s "$old/broken" ]; then
		echo "These changes break programs written against $released:" >&2
		cat "$old/broken" >&2
		status=1
	fi
}

check 03b37bf market regress dropoff utilisation gamma wacc
check 0684ee5 market regress dropoff futures utilisation gamma wacc
check 13f2f4f market regress dropoff futures utilisation gamma wacc
exit $status
