#!/bin/sh
# Fails if an exported name of the library has changed, since the released commit, in a way that breaks a caller.
set -eu
cd "$(dirname "$0")/.."

export CGO_ENABLED=0
released=03b37bf
version=v0.0.0-20261109185158-a52e3aef5920
tools="$PWD/.tools/apidiff-$version"

[ -x "$tools/apidiff" ] || GOBIN="$tools" go install "golang.org/x/exp/cmd/apidiff@$version"
old=$(mktemp -d)
trap 'rm -rf "$old"' EXIT
git archive --output "$old/source.tar" "$released"
tar -xf "$old/source.tar" -C "$old"

for package in market regress dropoff utilisation gamma wacc; do
	(cd "$old" && "$tools/apidiff" -w "$package.api" "example.com/gamma/$package")
	"$tools/apidiff" -incompatible "$old/$package.api" "example.com/gamma/$package" >>"$old/broken"
done
if [ -s "$old/broken" ]; then
	echo "These changes break programs written against $released:" >&2
	cat "$old/broken" >&2
	exit 1
fi
