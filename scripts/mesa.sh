#!/bin/sh
# Unpacks the Mesa of Debian's backports, with its stand-ins for GPUs, and leaves the system's alone: mesa.sh DIR.
# DIR/lib then holds the libraries, DIR/50_mesa.json is EGL's vendor file, and DIR/version says that all is there.
set -eu
mkdir -p "$1"
dir=$(cd "$1" && pwd)
[ ! -s "$dir/version" ] || exit 0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir -p lists/partial

# The backports come from the mirror that the system uses.
# shellcheck disable=SC1091 # the system's file
release=$(. /etc/os-release && echo "${VERSION_CODENAME:-}")
get() { apt-get -qq -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work" -o APT::Sandbox::User="$(id -un)" "$@"; }
# shellcheck disable=SC2016 # apt's own variable
mirrors() { get indextargets --no-release-info --format '$(REPO_URI)' "Release: $1" "Component: main"; }
mirror=$({ mirrors "$release-updates"; mirrors "$release"; } | head -n 1) # other vendors have no updates suite
if ! grep -qsx ID=debian /etc/os-release || [ -z "$mirror" ]; then
	echo "A current Mesa comes from Debian's backports, and this system has no Debian mirror." >&2
	exit 2
fi
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $release-backports main" >sources.list
backports() { get -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=- "$@"; }

echo "Unpacking the Mesa of $release-backports into $dir" >&2
backports update --error-on=any
backports -t "$release-backports" download libegl-mesa0 libgbm1 mesa-libgallium mesa-drm-shim libdrm2 libdrm-amdgpu1 libdrm-intel1
for package in ./*.deb; do
	dpkg-deb -x "$package" root
done
rm -rf "${dir:?}/lib"
mv root/usr/lib/*-linux-* "$dir/lib"
mv root/usr/share/glvnd/egl_vendor.d/50_mesa.json "$dir/"
dpkg-deb -f mesa-libgallium_*.deb Version >"$dir/version"
