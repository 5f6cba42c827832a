//go:build linux

// Command bench prints the tables of docs/performance.md. It runs from the root of the repository, and leaves
// out the rows whose models or peers are missing.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/gpu"
	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/internal/tools/timing"
	"github.com/glint/glint/render"
)

var (
	glint  = flag.String("glint", "bin/glint", "the program to time as a whole process")
	python = flag.String("python", "python3", "a Python that has numpy")
	models = flag.String("models", "../shared/models", "the folder with spot.yaml and bunny.obj")
	gltf   = flag.String("gltf", "", "more folders with Khronos's glTF samples, listed as in PATH; gltf/public beside -models comes last")
	rounds = flag.Int("rounds", 15, "timed runs of each frame; whole processes run a half or a third as often")
	only   = flag.String("only", "", "a pattern for the parts to run: noflags, opengl, pbr, jpeg, frames, bare, threads, pose, shaders, process, views, draco, ray, heavy, growth")
	keep   = flag.String("keep", "", "a folder to leave the generated models and the pictures in, for profiling")
)

type bench struct {
	ctx      context.Context
	gpu, cpu render.Renderer
	// The files are empty if they are missing.
	spot, bunny string
	// torus writes its file when a part first asks for it.
	torus   func() (path string, err error)
	scratch string
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	wanted, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	b := &bench{ctx: context.Background(), cpu: cpuref.New(cpuref.Options{}), spot: model("spot.yaml"), bunny: model("bunny.obj")}
	if b.gpu, err = gpu.New(gpu.Options{}); err != nil {
		return err
	}
	b.scratch = *keep
	if *keep == "" {
		if b.scratch, err = os.MkdirTemp("", "glint-bench"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(b.scratch) }()
	}
	if err := os.MkdirAll(b.scratch, 0o750); err != nil {
		return err
	}
	b.torus = b.generated("torus.obj", func(path string) error { return writeOBJ(path, torus(1000, 500)) })
	fmt.Printf("gpu: %s\ncpu: %s, %s\n", b.gpu.Info().Driver, b.cpu.Info().Driver, avx512())
	if besideAnotherMesa() {
		fmt.Println("In the rows beside F3D, both programs have the system's OpenGL.")
	}
	fmt.Printf("\n%s\n", timing.Header)
	for _, part := range []struct {
		name string
		run  func() error
	}{
		{"noflags", b.gltfNoFlags},
		{"opengl", b.gltfOpenGL},
		{"pbr", b.pbr},
		{"jpeg", b.largeJPEG},
		{"frames", b.frames},
		{"bare", func() error { return b.program("./gpu/internal/bareloop") }},
		{"threads", b.threads},
		{"pose", b.pose},
		{"shaders", b.shaders},
		{"process", func() error { return b.withF3D(b.processes) }},
		{"views", b.views},
		{"draco", b.draco},
		{"ray", func() error { return b.program("./internal/tools/bench/povray", "-glint", *glint) }},
		{"heavy", b.heavy},
		{"growth", b.growth},
	} {
		if wanted.MatchString(part.name) {
			if err := part.run(); err != nil {
				return fmt.Errorf("%s: %w", part.name, err)
			}
		}
	}
	return nil
}

func model(name string) string {
	path := filepath.Join(*models, name)
	if _, err := os.Stat(path); err != nil {
		log.Printf("leaving out the rows for %s: %v", name, err)
		return ""
	}
	return path
}

// sample finds one of Khronos's glTF samples, as a file or in a folder of its name. It is empty if that is missing.
func sample(name string) string {
	folders := append(filepath.SplitList(*gltf), filepath.Join(*models, "../gltf/public"))
	for _, folder := range folders {
		for _, file := range []string{name + ".glb", name + ".gltf", filepath.Join(name, name+".gltf")} {
			path := filepath.Join(folder, file)
			if _, err := os.Stat(path); err == nil {
				return path
			}
		}
	}
	log.Printf("leaving out the rows for %s: it is in none of %q; -gltf names more folders", name, folders)
	return ""
}

// avx512 says whether glint may use those instructions, which the name of its vector path does not.
func avx512() string {
	if simd.Wide {
		return "with AVX-512 (GODEBUG=cpu.avx512f=off holds it to AVX2)"
	}
	return "without AVX-512"
}

// generated returns a function that writes a file once, and returns its path.
func (b *bench) generated(name string, write func(path string) error) func() (string, error) {
	path := filepath.Join(b.scratch, name)
	return sync.OnceValues(func() (string, error) { return path, write(path) })
}

// installed reports whether the programs are all there. If not, it says which rows are left out.
func installed(rows string, programs ...string) bool {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			log.Printf("leaving out the rows for %s: %v", rows, err)
			return false
		}
	}
	return true
}

// program runs another benchmark of this module on the bunny. It prints its own row.
func (b *bench) program(pkg string, args ...string) error {
	if b.bunny == "" {
		return nil
	}
	cmd := exec.CommandContext(b.ctx, "go", append(append([]string{"run", pkg}, args...), b.bunny)...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd.Run()
}
