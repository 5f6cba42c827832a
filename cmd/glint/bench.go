package main

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/glint/glint/cmd/glint/internal/backend"
	"github.com/glint/glint/cmd/glint/internal/console"
	"github.com/glint/glint/gpu"
	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/sceneflags"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/internal/tools/timing"
	"github.com/glint/glint/render"
)

type bencher struct {
	out     *console.Console
	scene   sceneflags.Overrides
	kinds   []backend.Kind
	options backend.Options
	frames  int
	json    bool
}

// benchResult is the JSON of bench. A back end that was not run has no median.
type benchResult struct {
	Input     string      `json:"input"`
	Width     int         `json:"width"`
	Height    int         `json:"height"`
	AA        int         `json:"aa"`
	Triangles int         `json:"triangles"`
	Frames    int         `json:"frames"`
	Threads   int         `json:"threads"`
	GPU       *float64    `json:"gpu_ms,omitempty"`
	CPU       *float64    `json:"cpu_ms,omitempty"`
	Ray       *float64    `json:"ray_ms,omitempty"`
	Backends  []benchLine `json:"backends"`
}

type benchLine struct {
	Backend string  `json:"backend"`
	Driver  string  `json:"driver"`
	Median  float64 `json:"median_ms"`
	Min     float64 `json:"min_ms"`
	Max     float64 `json:"max_ms"`
	First   float64 `json:"first_ms"`
	// Own is the median by the GPU's own clock, and Draws counts a frame's draw calls, both on gpu.
	Own   float64 `json:"own_ms,omitempty"`
	Draws int     `json:"draws,omitempty"`
}

func benchCommand(out *console.Console) *cobra.Command {
	b := &bencher{out: out, kinds: []backend.Kind{backend.Auto}, frames: 15}
	cmd := &cobra.Command{
		Use:   "bench [INPUT]",
		Short: "Time a frame on each back end",
		Long: `Print the median time of a frame, with reading it back, but without loading or encoding.
The back ends take turns frame by frame, after one frame each that uploads and compiles.`,
		Example: `  glint bench model.glb --size 1920x1080 --aa 1
  glint bench --backend cpu,ray --frames 5 --json`,
		Args:              takes(0, 1, "one input"),
		ValidArgsFunction: completeInputs,
		RunE:              func(cmd *cobra.Command, args []string) error { return b.run(cmd.Context(), orDemo(args)[0]) },
	}
	addFlags(cmd,
		backendOption("those to time, among {values}").WithDefault("auto: gpu if it opens, and cpu").IntoList(&b.kinds).CommaSeparated(),
		option.Integer("frames", "frames to time on each", 1, 1_000_000).WithDefault(strconv.Itoa(b.frames)).Into(&b.frames),
		option.Switch("json", "write the figures as JSON").Into(&b.json),
		deviceFlag(&b.options), threadsFlag(&b.options.Threads),
	)
	addFlags(cmd, sceneFlags(&b.scene, string(settings.Dithering))...)
	return cmd
}

func (b *bencher) run(ctx context.Context, input string) error {
	if err := b.options.Check(b.kinds...); err != nil {
		return err
	}
	loaded, err := loadOne(ctx, b.out, &b.scene, input)
	if err != nil {
		return err
	}
	b.out.Warn(loaded.Warnings...)
	renderers, err := b.open()
	if err != nil {
		return err
	}
	o := loaded.Settings.WithDefaults()
	bar := b.out.Progress("timing", console.Items, workDelay)
	times, err := timing.Frames(ctx, renderers, loaded.Scene, o, b.frames, bar.Count)
	bar.Stop()
	if err != nil {
		return console.About(input, err)
	}
	b.out.Warn(times[0].Warnings...)

	r := benchResult{Input: input, Width: o.Width, Height: o.Height, AA: o.AA, Triangles: loaded.Scene.Triangles(), Frames: b.frames, Threads: runtime.GOMAXPROCS(0)}
	ms := func(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
	for i, t := range times {
		info := renderers[i].Info()
		*map[string]**float64{"gpu": &r.GPU, "cpu": &r.CPU, "ray": &r.Ray}[info.Backend] = new(ms(t.Median))
		line := benchLine{info.Backend, info.Driver, ms(t.Median), ms(t.Min), ms(t.Max), ms(t.First), ms(t.Own), 0}
		if counter, ok := renderers[i].(interface{ Draws() int }); ok {
			line.Draws = counter.Draws()
		}
		r.Backends = append(r.Backends, line)
	}
	if b.json {
		return b.out.JSON(r)
	}
	b.out.Line("%s: %d triangles, %dx%d, aa %d, median of %d frames", r.Input, r.Triangles, r.Width, r.Height, r.AA, r.Frames)
	for _, l := range r.Backends {
		b.out.Line("%s %9.2f ms  (%.2f to %.2f, first frame %.0f)  %s", l.Backend, l.Median, l.Min, l.Max, l.First, l.Driver)
		if l.Draws > 0 {
			b.out.Line("    by the GPU's own clock: %.2f ms; draw calls in a frame: %d", l.Own, l.Draws)
		}
	}
	return nil
}

// open returns one renderer of each kind that was asked for.
func (b *bencher) open() ([]render.Renderer, error) {
	var renderers []render.Renderer
	for _, k := range []backend.Kind{backend.GPU, backend.CPU, backend.Ray} {
		named := slices.Contains(b.kinds, k)
		if !named && (k == backend.Ray || !slices.Contains(b.kinds, backend.Auto)) {
			continue
		}
		switch r, err := backend.Open(k, b.options); {
		case err == nil:
			renderers = append(renderers, r)
		case !named && b.options.Device == nil && errors.Is(err, gpu.ErrUnavailable):
			b.out.Note("OpenGL is not available, so gpu is not timed; glint doctor says why")
		default:
			return nil, err
		}
	}
	return renderers, nil
}
