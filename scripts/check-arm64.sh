#!/bin/sh
# Makes a bundle with this machine's build, and reproduces it with the arm64 build under qemu-user.
# With a folder of data as its argument it uses that; with none, a simulated market.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)

qemu=$(command -v qemu-aarch64 || command -v qemu-aarch64-static) || {
	echo "qemu-aarch64 is not installed; Debian's package is qemu-user" >&2
	exit 1
}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CGO_ENABLED=0
go build -C "$root" -o "$scratch/native" ./cmd/estimate
GOARCH=arm64 go build -C "$root" -o "$scratch/arm64" ./cmd/estimate

data=${1:-}
if [ -z "$data" ]; then
	data=$scratch/market
	"$scratch/native" simulate --out "$data" --firms 100 --national --futures --quiet >/dev/null
fi
"$scratch/native" report --data "$data" --out "$scratch/report" --bundle "$scratch/native.zip" --quiet >/dev/null
"$qemu" "$scratch/arm64" reproduce "$scratch/native.zip"
for saved in "$root"/e2e/testdata/bundle-*.zip; do
	"$qemu" "$scratch/arm64" reproduce "$saved"
done
