#!/bin/sh
# Tests and times this machine's OpenGL driver beside the CPU: run.sh OUT [SECONDS].
# Each step has a share of the seconds, and a failure does not stop the next. Read OUT/summary.txt first.
# Exit status: 0 every step passed, 1 one did not, 2 trouble.
set -u
seconds=${2:-300}
case $#:$seconds in
[!12]:* | *:*[!0-9]* | *:0*)
	echo "usage: sh $0 OUT [SECONDS]" >&2
	exit 2
	;;
esac
here=$(cd "$(dirname "$0")" && pwd)
glint=$here/glint
"$glint" --version >/dev/null && mkdir -p "$1" && out=$(cd "$1" && pwd) && work=$(mktemp -d) && cd "$work" || exit 2
child=
trap 'rm -rf "$work"' EXIT
trap '[ -z "$child" ] || { kill "$child"; wait "$child"; }; exit 2' HUP INT TERM
(cd "$out" && rm -f summary.txt log.txt doctor.txt suite.html trace.html random-failures.tar.gz)
unset DISPLAY
failed=

milliseconds() { date +%s%3N; }
start=$(milliseconds)
say() { printf '%s\n' "$*" | tee -a "$out/summary.txt"; }
# quote PATTERN copies the last command's lines that match to the summary.
quote() { grep -E "$1" output | tee -a "$out/summary.txt"; }

# allow PERCENT gives the commands that follow so much of the time, or what is left of it.
allow() {
	deadline=$(($(milliseconds) + seconds * 10 * $1))
	[ $deadline -le $((start + seconds * 1000)) ] || deadline=$((start + seconds * 1000))
}

# run COMMAND... runs until the deadline, and leaves its output in the file output and in the log.
late=124 # timeout's status
run() {
	: >output
	left=$((deadline - $(milliseconds)))
	[ $left -gt 0 ] || return $late
	timeout -k 5 "${left}e-3" "$@" >output 2>&1 &
	child=$!
	wait $child
	status=$? child=
	{ echo "\$ $*"; cat output; echo "status $status"; echo; } >>"$out/log.txt"
	return $status
}

# judge NAME STATUS
judge() {
	case $2 in
	0) return ;;
	"$late") say "FAILED: $1 ran out of time" ;;
	*) say "FAILED: $1, with status $2" ;;
	esac
	failed="$failed, $1"
}

# loads LIBRARY asks the system's loader whether it finds a library.
loads() { LD_PRELOAD=$1 LD_TRACE_LOADED_OBJECTS=1 "$glint" 2>/dev/null | grep -qF "$1 => /"; }
search() { export LD_LIBRARY_PATH="${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$1"; }

# A container often has NVIDIA's driver, but neither EGL's loader nor the file that names the driver to it.
findDriver() {
	if ! loads libEGL.so.1 && [ -d "$here/egl" ]; then
		search "$here/egl"
		say "This system has no libEGL.so.1, so the archive's is used."
	fi
	nvidia=libEGL_nvidia.so.0
	if ! loads $nvidia && [ -e /usr/local/nvidia/lib64/$nvidia ]; then
		search /usr/local/nvidia/lib64
	fi
	if ! loads $nvidia; then
		[ ! -e /dev/nvidiactl ] ||
			say "There is an NVIDIA GPU, but no $nvidia. Install it, or start the container with NVIDIA_DRIVER_CAPABILITIES=graphics."
	elif [ -z "${__EGL_VENDOR_LIBRARY_FILENAMES:-}${__EGL_VENDOR_LIBRARY_DIRS:-}" ] &&
		! grep -Rqs libEGL_nvidia /etc/glvnd/egl_vendor.d /usr/share/glvnd/egl_vendor.d; then
		mkdir vendors
		echo "{\"file_format_version\": \"1.0.0\", \"ICD\": {\"library_path\": \"$nvidia\"}}" >vendors/10_nvidia.json
		export __EGL_VENDOR_LIBRARY_DIRS="$work/vendors:/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d"
		say "No vendor file names NVIDIA's driver to EGL, so this run brings its own."
	fi
}

# torus prints a model of 65,536 triangles.
torus() {
	LC_ALL=C awk -v n=256 -v m=128 'BEGIN {
		turn = 8 * atan2(1, 1)
		for (i = 0; i < n; i++) for (j = 0; j < m; j++) {
			radius = 1 + 0.4 * cos(turn * j / m)
			printf "v %f %f %f\n", radius * cos(turn * i / n), 0.4 * sin(turn * j / m), radius * sin(turn * i / n)
		}
		for (i = 0; i < n; i++) for (j = 0; j < m; j++) {
			ring = i * m + 1; after = (i + 1) % n * m + 1; k = (j + 1) % m
			print "f", ring + j, ring + k, after + k, after + j
		}
	}'
}

# throughput NAME ARGUMENT... counts the pictures that each back end writes. A slow one is stopped at the deadline.
throughput() {
	name=$1
	shift
	for backend in gpu cpu; do
		allow 3
		rm -rf pictures && mkdir pictures
		began=$(milliseconds)
		run "$glint" render --quiet --backend $backend "$@"
		status=$? took=$(($(milliseconds) - began + 1))
		count=$(find pictures -name '[!.]*.png' | wc -l)
		tenths=$((count * 10000 / took))
		say "$name on $backend: $count pictures in $took ms, $((tenths / 10)).$((tenths % 10)) a second"
		if [ $status -ne $late ] || [ "$count" -eq 0 ]; then judge "$name on $backend" $status; fi
	done
}

# rounds NAME FUNCTION calls FUNCTION with 0, 1, 2... for 10 random cases each, until the deadline or the fifth failure.
# A round that the deadline cuts short counts only if it has failed. One that takes a minute is taken to hang.
rounds() {
	end=$deadline round=0 bad=0 worst=0
	while [ $bad -lt 5 ]; do
		deadline=$(($(milliseconds) + 60000))
		[ $deadline -lt "$end" ] || deadline=$end
		$2 $round
		status=$?
		if [ $status -eq $late ] && [ "$deadline" -eq "$end" ]; then
			grep -q '^FAIL' output || break
			status=1
		fi
		if [ $status -ne 0 ]; then
			bad=$((bad + 1)) worst=$status
			say "round $round ends with status $status"
			quote '^FAIL +random|^glint:|_test.go'
		fi
		round=$((round + 1))
	done
	say "$((round - bad)) of $round rounds of 10 $1 pass"
	[ $round -gt 0 ] || worst=$late
	judge "$1" $worst
}
scenes() { run "$glint" compare --random 10 --seed "$1" --save random-failures; }
shaders() { run "$here/random-shaders" -test.v -test.run '^TestBackEndsAgree$' -programs 10 -seed $(($1 * 10)); }

say "$("$glint" --version), $(date -u +%Y-%m-%d), $(uname -sm),$(grep -m 1 '^model name' /proc/cpuinfo | cut -d : -f 2)"
findDriver

say "== doctor"
allow 10
run "$glint" doctor
judge doctor $?
cp output "$out/doctor.txt"
quote '^(--backend auto|note:|cpu and ray:)'

say "== suite"
allow 50
run "$glint" compare --suite --report "$out/suite.html"
judge suite $?
quote "^(gpu:|the driver's habits|FAIL|glint:|[0-9]+ of [0-9]+ cases)"

say "== trace"
allow 5
run "$glint" trace builtin:shader-gooch --size 256x192 --aa 1 --pixel 90,96 --backend gpu,cpu --report "$out/trace.html"
judge trace $?
quote "^(glint:|the driver's output)|gpu and cpu"

say "== frame times"
torus >torus.obj
allow 20
for input in torus.obj builtin:demo builtin:pbr-maps builtin:transparency builtin:glass; do
	run "$glint" bench $input --backend gpu,cpu --size 1920x1080 --aa 1 --frames 7
	judge "bench $input" $?
	quote .
done

say "== throughput, with starting, loading and encoding"
mkdir models
for i in $(seq 1000); do
	ln torus.obj "models/$i.obj"
done
throughput "batch at 512x512" models --size 512x512 -o 'pictures/{name}.png'
throughput "turntable at 1280x720" torus.obj --turntable 1000 --size 1280x720 -o 'pictures/{frame}.png'

say "== random scenes and shaders"
allow $(((100 - ($(milliseconds) - start) / (seconds * 10)) / 2))
rounds "random scenes" scenes
[ ! -d random-failures ] || tar -czf "$out/random-failures.tar.gz" random-failures
allow 100
rounds "random shaders" shaders

say "== $((($(milliseconds) - start) / 1000)) seconds"
[ -z "$failed" ] || { say "These failed: ${failed#, }. log.txt has their output."; exit 1; }
say "Every step passed."
