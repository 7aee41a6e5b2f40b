#!/bin/sh
# Installs the Postgres server's binaries. On Debian and Ubuntu an ordinary user needs no privileges:
# the packages are unpacked into the user's data folder, where the commands look for them.
set -eu

unpack_for_user() {
	target="${XDG_DATA_HOME:-$HOME/.local/share}/gamma/server"
	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$work/packages" "$target"
	set -- -qq -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o Debug::NoLocking=true
	apt-get "$@" update 2>"$work/log" || { cat "$work/log" >&2; exit 1; }
	server=$(apt-cache "$@" depends postgresql | sed -n 's/.*Depends: \(postgresql-[0-9][0-9]*\)$/\1/p')
	# The server, and whichever libraries it needs that the system lacks.
	libraries=$(apt-get "$@" --simulate --no-install-recommends install "$server" | sed -n 's/^Inst \(lib[^ ]*\) .*/\1/p')
	# shellcheck disable=SC2086 # a list of names
	(cd "$work/packages" && apt-get "$@" download "$server" $libraries)
	for package in "$work"/packages/*.deb; do
		dpkg-deb --extract "$package" "$target"
	done
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

echo "Installing the Postgres server." >&2
if command -v apt-get >/dev/null && [ "$(id -u)" != 0 ]; then
	unpack_for_user
elif command -v apt-get >/dev/null; then
	apt-get -qq update
	DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends postgresql >&2
elif command -v brew >/dev/null; then
	brew install postgresql@17 >&2
elif command -v dnf >/dev/null; then
	as_root dnf install -y postgresql-server >&2
elif command -v apk >/dev/null; then
	as_root apk add postgresql >&2
elif command -v pacman >/dev/null; then
	as_root pacman -S --noconfirm postgresql >&2
else
	echo "No known package manager: install Postgres 13 or later, and set GAMMA_PG_BIN to its bin folder." >&2
	exit 1
fi
