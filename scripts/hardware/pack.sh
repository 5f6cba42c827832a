#!/bin/sh
# Builds dist/glint-hardware.tar.gz, on Linux: pack.sh VERSION.
set -eu
archive=dist/glint-hardware.tar.gz
dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT

export CGO_ENABLED=1
go build -ldflags "-s -w -X main.version=$1" -o "$dir/" ./cmd/glint
go test -c -ldflags "-s -w" -o "$dir/random-shaders" ./internal/verify/randomshader
cp LICENSE scripts/hardware/run.sh "$dir/"

# NVIDIA's containers get the driver, but not the loader that leads to it.
notice=/usr/share/doc/libglvnd0/copyright
if [ -f $notice ]; then
	mkdir "$dir/egl"
	cp $notice "$dir/egl/"
	for library in libEGL.so.1 libGLdispatch.so.0; do
		cp -L "$($(go env CC) -print-file-name=$library)" "$dir/egl/"
	done
else
	echo "The archive has no EGL loader, as $notice is missing. The machine that runs it needs its own." >&2
fi

mkdir -p dist
(cd "$dir" && tar --owner=0 --group=0 -czf - -- *) >$archive
bytes=$(wc -c <$archive)
[ "$bytes" -lt 25000000 ] || { echo "$archive has $bytes bytes, and must stay under 25 MB." >&2; exit 1; }
echo "$archive has $bytes bytes. Unpack it in an empty folder of a machine with a GPU, and run: sh run.sh OUT"
