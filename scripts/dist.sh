#!/bin/sh
# Usage, through "make dist": GOBUILD=COMMAND dist.sh VERSION OS/ARCH...
# Writes an archive of static binaries for each platform to dist/, with SHA256SUMS.
# Each archive also has the README, the manual, and the licences of the code that is linked into the binaries.
set -eu
version=$1
shift

rm -rf dist
mkdir dist
for platform; do
	os=${platform%/*} arch=${platform#*/}
	name="gamma-$version-$os-$arch"
	mkdir "dist/$name"
	go run ./scripts/notices -os "$os" -arch "$arch" ./cmd/... >"dist/$name/THIRD-PARTY-NOTICES.txt"
	eval "GOOS=$os GOARCH=$arch $GOBUILD -o \"dist/\$name/\" ./cmd/..."
	cp -R README.md docs "dist/$name/"
	if [ "$os" = windows ]; then
		go run ./scripts/zip "dist/$name"
	else
		tar -C dist -czf "dist/$name.tar.gz" "$name"
	fi
	rm -r "dist/$name"
done

cd dist
if command -v sha256sum >/dev/null; then sha256sum gamma-*; else shasum -a 256 gamma-*; fi | tee SHA256SUMS
