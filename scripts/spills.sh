#!/bin/sh
# Judges what gpu's TestCompiler and a driver have printed: spills.sh FILE.
# The test must pass, and the driver must report its shaders, with no error and no memory in place of registers.
exec awk '
	/: case [^ ]+$/ { name = $NF; next }
	/Shader Stats: .* Spilled VGPRs: [0-9]|type: [0-9]+, local: [0-9]/ { shaders++ }
	/(Spilled [SV]GPRs|Scratch|local): [1-9]|ERROR|[Ee]rror|[Ff]ailed|can.t compile/ { print name ": " $0; faults++ }
	/^--- PASS: TestCompiler/ { passed = 1 }
	END {
		print shaders + 0 " shaders compiled, " faults + 0 " errors and spills"
		if (!passed) print "The test did not pass: see " FILENAME "."
		# A driver compiles a few shaders of its own, and the suite has hundreds.
		if (shaders < 100) print "The driver reported too few shaders."
		exit !passed || faults || shaders < 100
	}' "$1"
