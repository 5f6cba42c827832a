#!/bin/sh
# Runs the suite on the drivers that a machine with no GPU can offer beside llvmpipe: drivers.sh [FLAG...].
# It also puts the suite's programs through AMD's and nouveau's compilers.
# The flags go to glint compare. Each driver's report is left in bin/.
set -eu
glint=bin/glint
failed=

# Zink wants this folder, and uses no display.
XDG_RUNTIME_DIR=$(mktemp -d)
trap 'rm -rf "$XDG_RUNTIME_DIR"' EXIT
export XDG_RUNTIME_DIR LIBGL_ALWAYS_SOFTWARE=1
unset DISPLAY

# manifest FILE... prints the first Vulkan driver's manifest that is there.
manifest() {
	for file; do
		[ ! -f "$file" ] || { echo "$file"; return; }
	done
	echo "None of these Vulkan drivers is installed: $*" >&2
	exit 2
}
lavapipe=$(manifest /usr/share/vulkan/icd.d/lvp_icd."$(uname -m)".json /usr/share/vulkan/icd.d/lvp_icd.json)
swiftshader=$(manifest /usr/lib/chromium/vk_swiftshader_icd.json /usr/lib64/chromium-browser/vk_swiftshader_icd.json)

mesa=bin/mesa
sh scripts/mesa.sh $mesa
version=$(cat $mesa/version)
# Two versions of Mesa that share a shader cache crash. The paths are relative, as the checkout's may hold a space.
current="LD_LIBRARY_PATH=$mesa/lib __EGL_VENDOR_LIBRARY_FILENAMES=$mesa/50_mesa.json MESA_SHADER_CACHE_DIR=$mesa/cache"

# suite NAME DRIVER PERCENT VARIABLE=VALUE... wants so many of the cases to agree, on a driver that matches DRIVER.
flags=$*
suite() {
	name=$1 driver=$2 percent=$3
	shift 3
	echo "== $name"
	# shellcheck disable=SC2086 # one word for each flag
	env "$@" $glint compare --suite --report "bin/$name.html" $flags 2>&1 |
		grep -v 'WARNING: UNSUPPORTED' >"bin/$name.txt" || true # SwiftShader says that for every shader
	sh scripts/agree.sh "bin/$name.txt" "$driver" "$percent" || failed="$failed $name"
}

# compiler NAME DRIVER SHIM VARIABLE=VALUE... wants no error and no spill from a driver whose GPU is a stand-in.
compiler() {
	name=$1 driver=$2 shim=$mesa/lib/lib$3_noop_drm_shim.so
	shift 3
	echo "== $name"
	env -u LIBGL_ALWAYS_SOFTWARE LD_PRELOAD="$shim" "$@" \
		bin/gpu.test -test.v -test.timeout 5m -test.run '^TestCompiler$' -compiler "$driver" >"bin/$name.txt" 2>&1 || true
	sh scripts/spills.sh "bin/$name.txt" || failed="$failed $name"
}
go test -c -o bin/ ./gpu

gl33="MESA_GL_VERSION_OVERRIDE=3.3 MESA_GLSL_VERSION_OVERRIDE=330"
# shellcheck disable=SC2086 # several variables
{
	suite snapped llvmpipe 100 GALLIUM_DRIVER=llvmpipe GLINT_INJECT=snap
	# llvmpipe snaps to 8 bits itself, so only softpipe can show a finer grid. Snapped, it is held to the usual budget.
	flags="--budget 0.1% $*"
	suite snapped-radeon softpipe 100 GALLIUM_DRIVER=softpipe GLINT_INJECT=snap-radeon
	flags=$*
	suite opengl-3.3 'llvmpipe.*OpenGL 3\.3' 100 $gl33 GALLIUM_DRIVER=llvmpipe
	suite zink-lavapipe 'zink.*llvmpipe' 100 GALLIUM_DRIVER=zink VK_ICD_FILENAMES="$lavapipe"
	suite zink-swiftshader 'zink.*SwiftShader' 90 $gl33 GALLIUM_DRIVER=zink VK_ICD_FILENAMES="$swiftshader"
	suite hardware-shaders llvmpipe 100 GALLIUM_DRIVER=llvmpipe GLINT_INJECT=hardware
	suite current-mesa "llvmpipe.*Mesa $version" 100 $current GALLIUM_DRIVER=llvmpipe
	compiler amd radeonsi amdgpu $current AMDGPU_GPU_ID=navi21 AMD_DEBUG=vs,ps,stats,useaco
	compiler nouveau NV162 nouveau $current NOUVEAU_CHIPSET=162 NOUVEAU_USE_ZINK=0
}
[ -z "$failed" ] || { echo "These failed:$failed" >&2; exit 1; }
