#!/bin/sh
# Runs the Windows build under Wine: the README's laptop commands, a bundle made on Linux, and what differs on Windows.
# Its built-in files are given CRLF line ends, as in a copy of the source that passed through Windows.
# With a folder of data as its argument it uses that; with none, a simulated market.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
packages="wine wine64 binutils"

has_tools() { command -v wine >/dev/null && command -v wineserver >/dev/null && ld -V 2>/dev/null | grep -q i386pep; }

if ! has_tools && command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
	echo "Installing Wine." >&2
	apt-get -qq update
	# shellcheck disable=SC2086 # a list of names
	DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends $packages >&2
fi
if ! has_tools; then
	echo "This needs Wine and GNU ld, on x86-64 Linux. On Debian: sudo apt-get install $packages" >&2
	exit 1
fi

data=${1:+$(cd "$1" && pwd)}
scratch=$(mktemp -d)
export WINEPREFIX="$scratch/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" CGO_ENABLED=0
export LC_ALL=C.UTF-8
unset DATABASE_URL DISPLAY WAYLAND_DISPLAY NO_COLOR
trap 'wineserver -k 2>/dev/null || true; wineserver -w; rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM
mkdir -p "$scratch/laptop/bin" "$scratch/crlf" "$WINEPREFIX"
cd "$scratch/laptop"

fail() {
	echo "FAILED: $1" >&2
	cat "$scratch/said" >&2
	exit 1
}
passed() { echo "ok: $1"; }
linux() { "$scratch/estimate" "$@" >"$scratch/said" 2>&1 || fail "on Linux, estimate $*"; }
windows() {
	program=$1
	shift
	wine "bin/$program.exe" "$@" >"$scratch/said" 2>&1 </dev/null
}
succeeds() { windows "$@" || fail "$*"; }
refused() { if windows "$@"; then fail "$* was not refused"; fi; }
says() { grep -qF -- "$1" "$scratch/said" || fail "it did not say: $1"; }
same() { diff -r "$1" "$2" >"$scratch/said" || fail "$1 and $2 differ"; }

# An overlay for "go build", of every built-in file with CRLF.
crlf_overlay() {
	printf '{"Replace": {'
	# shellcheck disable=SC2016 # a Go template
	go list -C "$root" -f '{{range .EmbedFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}' ./... | {
		count=0
		while read -r file; do
			[ "$count" = 0 ] || printf ,
			count=$((count + 1))
			sed 's/\r*$/\r/' "$file" >"$scratch/crlf/$count"
			printf '"%s": "%s"' "$file" "$scratch/crlf/$count"
		done
	}
	printf '}}'
}

crlf_overlay >"$scratch/overlay.json"
go build -C "$root" -o "$scratch/estimate" ./cmd/estimate
GOOS=windows go build -C "$root" -overlay "$scratch/overlay.json" -o "$PWD/bin/" ./cmd/... ./scripts/hold

# Go takes its random numbers from a library that Wine 8 lacks.
printf 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$scratch/prng.def"
wineserver -p
wine wineboot --init >"$scratch/said" 2>&1 || fail "Wine did not start"
prng=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
[ -e "$prng" ] || ld -m i386pep --shared -e 0 -o "$prng" "$scratch/prng.def"

mkdir ours theirs
succeeds estimate simulate --out 'ours\market' --firms 40 --years 3 --national --futures
succeeds estimate init 'ours\study.toml' --examples
linux simulate --out theirs/market --firms 40 --years 3 --national --futures
linux init theirs/study.toml --examples
same ours theirs
passed "simulate and init write what they do on Linux"

cp -RL "${data:-ours/market}" data
succeeds estimate init
succeeds estimate report --data data --study study.toml --bundle ours.zip
linux report --data data --study study.toml --bundle theirs.zip --out theirs/report
same reports/latest/replicate.R theirs/report/replicate.R
passed "the README's commands"

refused estimate report --data data --out Review --bundle review
says "would write the same file"
refused estimate report --data data --out Matter --bundle 'Matter\Report.xlsx'
says "would write the same file"
passed "two outputs that differ only in case are refused"

# A browser hashes a script after it has made each line end LF.
hash=$(tr -d '\r' <reports/latest/report.html | sed -n '/^<script>/,/<\/script>$/p' |
	sed -z 's/^<script>//; s/<\/script>\n$//' | sha256sum | cut -c 1-64 | tr a-f A-F | basenc --base16 -d | base64)
sed 's/&#43;/+/g' reports/latest/report.html | grep Content-Security-Policy >"$scratch/said"
says "'sha256-$hash'"
passed "the page's policy allows its script"

succeeds estimate reproduce theirs.zip
linux reproduce ours.zip
for saved in "$root"/e2e/testdata/bundle-*.zip; do
	cp "$saved" saved.zip
	succeeds estimate reproduce saved.zip
done
passed "each system reproduces the other's bundle, and Windows the released ones"

# Runs a command that must be refused while another program has the file open. Its data is not there, so
# naming the file shows that it was found before any work.
refused_while_open() {
	file=$1
	shift
	rm -f "$scratch/hold" "$scratch/held"
	mkfifo "$scratch/hold" "$scratch/held"
	wine bin/hold.exe "$file" <"$scratch/hold" >"$scratch/held" &
	exec 3>"$scratch/hold"
	read -r _ <"$scratch/held" || fail "$file could not be held"
	refused "$@" 3>&-
	exec 3>&-
	wait $!
	says "${file##*/} is open in another program"
}
succeeds estimate events --data ours/market --out events.csv
echo mine >reports/latest/notes.docx
echo owner >'reports/latest/~$report.docx'
cp -R reports before
for file in reports/latest/report.xlsx reports/latest/report.docx reports/latest/notes.docx; do
	refused_while_open "$file" estimate report --data absent --bundle new.zip
done
refused_while_open ours.zip estimate report --data absent --bundle ours.zip
refused_while_open reports/latest/brief.docx estimate reproduce absent.zip --out 'reports\latest'
refused_while_open events.csv estimate events --data absent --out events.csv
refused_while_open ours/market/prices.csv estimate simulate --out ours/market --firms 20 --years 2
same before reports
same ours/market theirs/market
succeeds estimate report --data ours/market --skip placebo,grid,windows,influence --bootstrap 50
for kept in notes.docx '~$report.docx'; do
	same "before/latest/$kept" "reports/latest/$kept"
done
passed "an open file is named before any work, and a rerun keeps the user's files"

mkdir prices
cp ours/market/prices.csv prices/one.CSV
sed '2d' ours/market/prices.csv >prices/two.csv
echo owner >'prices/~$two.csv'
succeeds ingest prices 'prices\*.csv' --dry-run
says one.CSV
says two.csv
succeeds estimate value 'ours\valuations\mckell?.toml'
refused ingest prices 'prices\*.xlsx' --dry-run
says "no file or folder matches"
passed "* and ? are expanded"

printf '[valuation]\r\nmodels = ["valuations\\network.toml"]\r\n' >ours/pasted.toml
refused estimate gamma --data ours/market --study 'ours\pasted.toml'
shown=$(sed -n 's/.*write it as \(.*\)"}$/\1/p' "$scratch/said" | sed 's/\\"/"/g')
says valuations/network.toml
printf '[valuation]\r\n%s\r\n' "$shown" >ours/pasted.toml
succeeds estimate gamma --data ours/market --study 'ours\pasted.toml' --bootstrap 50
passed "the line shown for a path with backslashes works"

refused estimate report
says --data
refused ingest dir data
says --data
refused ingest check
says --data
succeeds ingest check --data 'ours\market'
passed "with no database, the error names --data"

# Wine's console is like an old one of Windows: it does not take colour codes.
TERM=xterm script -qc 'wine bin/estimate.exe runs' /dev/null >"$scratch/said" 2>&1 </dev/null || true
says ERR
if grep -qF '[31m' "$scratch/said"; then fail "colour codes were written to a console that does not take them"; fi
passed "an old console gets no colour codes"
