#!/bin/sh
# Runs gofmt, go vet and golangci-lint on all the code, tests too.
set -eu
cd "$(dirname "$0")/.."

export CGO_ENABLED=0 # as in the Makefile, so that they share compiled packages
version=v2.15.0
tools="$PWD/.tools/golangci-lint-$version"

unformatted=$(gofmt -l .)
if [ -n "$unformatted" ]; then
	echo "gofmt would change: $unformatted" >&2
	exit 1
fi
go vet ./...
[ -x "$tools/golangci-lint" ] || GOBIN="$tools" go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
"$tools/golangci-lint" run ./...
