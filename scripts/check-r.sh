#!/bin/sh
# Runs the replicate.R of reports by each estimator, and checks that each fails once a price is altered.
# It uses a simulated market, and real data too: the folder that is its argument, or else $GAMMA_SHARED/data.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
packages="r-base-core r-cran-mass r-cran-robustbase r-cran-quantreg r-cran-sandwich"

has_r() {
	Rscript -e 'for (p in c("MASS", "robustbase", "quantreg", "sandwich")) find.package(p)' >/dev/null 2>&1
}

if ! has_r && command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
	echo "Installing R and its packages." >&2
	apt-get -qq update
	# shellcheck disable=SC2086 # a list of names
	DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends $packages >&2
fi
if ! has_r; then
	echo "This needs R 4, with MASS, robustbase, quantreg and sandwich. On Debian: sudo apt-get install $packages" >&2
	exit 1
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
estimate=$scratch/estimate
report="$scratch/the report"
CGO_ENABLED=0 go build -C "$root" -o "$estimate" ./cmd/estimate
cat >"$scratch/study.toml" <<'STUDY'
name = "check-r"
skip = ["placebo", "grid", "windows", "influence"]
[report]
title = "θ \"); quit(status = 3) # \\ `x`\nquit(status = 3)"
[fit]
bootstrap = 20
[periods]
by = []
STUDY

failures=0

fail() {
	echo "FAILED  $1"
	cat "$scratch/log"
	failures=$((failures + 1))
}

replicate() { Rscript "$report/replicate.R" >"$scratch/log" 2>&1; }

# Adds a cent to the first price of the event with the largest residual, which a robust fit may ignore.
alter_a_price() {
	Rscript - "$report/events.csv" <<-'R'
		file <- commandArgs(TRUE)
		ledger <- read.csv(file, colClasses = "character", na.strings = NULL)
		row <- which.max(abs(as.numeric(ledger$residual)))
		price <- if (ledger$start_price[row] == "") "cum_price" else "start_price"
		ledger[row, price] <- as.numeric(ledger[row, price]) + 0.01
		write.csv(ledger, file, row.names = FALSE)
	R
}

# check LABEL FLAG...
check() {
	label=$1
	shift
	if ! "$estimate" report --study "$scratch/study.toml" --out "$report" --quiet "$@" >"$scratch/log" 2>&1; then
		fail "$label: no report"
	elif ! replicate || ! grep -q "^All that was compared agrees" "$scratch/log"; then
		fail "$label"
	elif ! alter_a_price || replicate || ! grep -q "R and the report differ" "$scratch/log"; then
		fail "$label: an altered price was not found"
	else
		echo "ok      $label"
	fi
	rm -rf "$report"
}

# check_each NAME FLAG... checks each line of settings on its input.
check_each() {
	name=$1
	shift
	while read -r settings; do
		# shellcheck disable=SC2086 # a list of flags
		check "$name: $settings" "$@" $settings </dev/null
	done
}

# check_market NAME FOLDER reads the prices once, and then works from their ledger.
check_market() {
	"$estimate" events --data "$2" --out "$scratch/$1.csv" --quiet >/dev/null
	check_each "$1" --data "$2" <<-SETTINGS
		--estimator mm
		--estimator mm --cov firm --days-before 5 --benchmark peers
	SETTINGS
	check_each "$1" --events "$scratch/$1.csv" <<-SETTINGS
		--estimator ols
		--estimator ols --model 1 --constant dollar --cov cr2 --market-adjust=false
		--estimator ols --model 2 --constant return --cov firm-date
		--estimator fgls
		--estimator fgls --cov firm --controls yield,size,volatility
		--estimator fgls --cov hc3 --benchmark peers
		--estimator huber --cov firm
		--estimator huber --model 3 --cov hc1 --ex-price open --benchmark peers
		--estimator mm --cov firm --constant return
		--estimator mm --model 2 --cov hc1 --mm-scale-c 2 --mm-step-c 3.443689
		--estimator mm --model 1 --cov avar1 --ex-price open
		--estimator mm --cov firm --constant risk
		--estimator mm --cov avar1 --mm-scale-c 2.9366
		--estimator ols --model 1 --constant risk
		--estimator huber --model 2 --cov firm --constant risk
		--estimator lad --model 3 --constant risk
		--estimator lad
		--estimator lad --model 1 --market-adjust=false
	SETTINGS
}

"$estimate" simulate --out "$scratch/market" --firms 60 --years 4 --quiet >/dev/null
check_market simulated "$scratch/market"
awk -F, 'NR == 1 || $4 == 100' "$scratch/simulated.csv" >"$scratch/franked.csv"
check "simulated, with no θ" --events "$scratch/franked.csv" --cov firm
sed '1s/market_return/swapped/; 1s/accumulation_return/market_return/; 1s/swapped/accumulation_return/' \
	"$scratch/simulated.csv" >"$scratch/accumulation.csv"
check "simulated, with its index as the accumulation index" --events "$scratch/accumulation.csv" --benchmark accumulation

data=${1:-${GAMMA_SHARED:+$GAMMA_SHARED/data}}
if [ -n "$data" ]; then
	check_market real "$data"
	# No simulated firm changes its franking, so only real data has a θ within firms.
	check_each real --events "$scratch/real.csv" <<-SETTINGS
		--estimator mm --cov firm --controls firm
		--estimator ols --model 2 --constant dollar --controls firm,yield,size,volatility
	SETTINGS
else
	echo "Neither DATA nor GAMMA_SHARED is set, so real data is skipped."
fi
[ "$failures" = 0 ]
