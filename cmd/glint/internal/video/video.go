// Package video encodes frames as MP4 or WebM, by running ffmpeg.
package video

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Container is a kind of video file.
type Container uint8

// The values of Container. The codec is the one that ffmpeg chooses for each: H.264 and VP9, in most builds.
const (
	MP4 Container = iota
	WebM
)

// containerFlags holds ffmpeg's flags for each container, and those that it takes only for a file or only for a pipe.
var containerFlags = [...]struct{ always, file, pipe []string }{
	MP4: {
		always: []string{"-crf", "18", "-f", "mp4"},
		file:   []string{"-movflags", "+faststart"},
		pipe:   []string{"-movflags", "+frag_keyframe+delay_moov+default_base_moof"},
	},
	WebM: {always: []string{"-crf", "24", "-b:v", "0", "-f", "webm"}},
}

// Check returns an error unless ffmpeg is installed.
func Check() error {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		return errors.New("a video needs ffmpeg, which is not in the PATH: install it, or write a .gif or numbered pictures")
	}
	return nil
}

// Writer writes one video. Frames go to ffmpeg as they come, and the video to the destination in Close.
type Writer struct {
	ctx       context.Context
	to        io.Writer
	container Container
	fps       float64

	// The rest is set by the first frame. A video's index needs a file that ffmpeg can go back in, which is in folder.
	cmd    *exec.Cmd
	input  io.WriteCloser
	log    bytes.Buffer
	folder string
	// keep calls off the removal of the folder at the end of ctx.
	keep func() bool
	// piped takes the video from an ffmpeg that cannot see the folder.
	piped *os.File
	frame *image.RGBA
}

// NewWriter returns a writer whose Discard must be called in the end.
func NewWriter(ctx context.Context, to io.Writer, c Container, fps float64) *Writer {
	return &Writer{ctx: ctx, to: to, container: c, fps: fps}
}

// Add appends a frame, over white where it is transparent. All frames have the size of the first.
func (w *Writer) Add(picture image.Image) error {
	if w.frame == nil {
		if err := w.start(picture.Bounds().Size()); err != nil {
			return err
		}
	}
	draw.Draw(w.frame, w.frame.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(w.frame, w.frame.Rect, picture, picture.Bounds().Min, draw.Over)
	if _, err := w.input.Write(w.frame.Pix); err != nil {
		return cmp.Or(w.wait(), err)
	}
	return nil
}

func (w *Writer) start(size image.Point) error {
	folder, err := os.MkdirTemp("", "glint-video")
	if err != nil {
		return err
	}
	w.folder = folder
	// Discard may never be reached, if a driver hangs while it draws the next frame.
	w.keep = context.AfterFunc(w.ctx, func() { _ = os.RemoveAll(folder) })
	flags := containerFlags[w.container]
	output, piped := append(slices.Clip(flags.file), "file:"+w.scratch()), !w.sharesFolder()
	if piped {
		output = append(slices.Clip(flags.pipe), "pipe:1")
	}
	// Players want 4:2:0 colour, which needs even sides: an odd one repeats its last row or column.
	right, bottom := size.X%2, size.Y%2
	filters := fmt.Sprintf("pad=iw+%d:ih+%d,fillborders=right=%[1]d:bottom=%[2]d,scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p", right, bottom)
	// From 7.1 on, ffmpeg takes the colour tags from the frames. Before, it takes them from its flags.
	filters += ",setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1"
	args := slices.Concat([]string{
		"-v", "error", "-y", "-f", "rawvideo", "-pixel_format", "rgba", "-video_size", fmt.Sprintf("%dx%d", size.X, size.Y),
		"-framerate", strconv.FormatFloat(w.fps, 'f', -1, 64), "-i", "pipe:0", "-vf", filters,
		"-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
	}, flags.always, output)
	cmd := exec.CommandContext(w.ctx, "ffmpeg", args...)
	cmd.Stderr = &w.log
	if piped {
		if w.piped, err = os.Create(w.scratch()); err != nil {
			return err
		}
		cmd.Stdout = struct{ io.Writer }{w.piped} // a real pipe, since a sandbox may refuse even the open file
	}
	if w.input, err = cmd.StdinPipe(); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	w.cmd, w.frame = cmd, image.NewRGBA(image.Rectangle{Max: size})
	return nil
}

func (w *Writer) scratch() string { return filepath.Join(w.folder, "video") }

// sharesFolder reports whether a file that ffmpeg writes arrives in the folder. A snap has a temporary folder of its own.
func (w *Writer) sharesFolder() bool {
	cmd := exec.CommandContext(w.ctx, "ffmpeg", "-v", "error", "-f", "rawvideo", "-pixel_format", "gray", "-video_size", "1x1",
		"-i", "pipe:0", "-f", "rawvideo", "file:"+w.scratch())
	cmd.Stdin = strings.NewReader("x")
	_ = cmd.Run() // an ffmpeg that is broken says so again for the video
	return os.Remove(w.scratch()) == nil
}

// wait ends ffmpeg's input, and returns its complaint if it fails.
func (w *Writer) wait() error {
	cmd := w.cmd
	if cmd == nil {
		return errors.New("ffmpeg is not running")
	}
	w.cmd = nil
	_ = w.input.Close() // if ffmpeg has gone, Wait says why
	if err := cmd.Wait(); err != nil {
		first, _, _ := strings.Cut(strings.TrimSpace(w.log.String()), "\n")
		return cmp.Or(w.ctx.Err(), fmt.Errorf("ffmpeg failed: %.300s", cmp.Or(first, err.Error())))
	}
	return nil
}

// Close finishes the video and writes it to the destination.
func (w *Writer) Close() error {
	if err := w.wait(); err != nil {
		return err
	}
	if info, err := os.Stat(w.scratch()); err != nil || info.Size() == 0 {
		return cmp.Or(w.ctx.Err(), errors.New("ffmpeg reported no error, but wrote no video: try another ffmpeg, or write numbered pictures"))
	}
	file, err := os.Open(w.scratch())
	if err != nil {
		return err
	}
	_, err = io.Copy(w.to, file)
	return cmp.Or(err, file.Close())
}

// Discard stops ffmpeg if it still runs, and removes its file.
func (w *Writer) Discard() {
	if w.cmd != nil {
		_ = w.cmd.Process.Kill() // it may have ended by itself
		_ = w.wait()
	}
	if w.piped != nil {
		_ = w.piped.Close()
	}
	if w.folder != "" {
		w.keep()
		_ = os.RemoveAll(w.folder)
	}
}
