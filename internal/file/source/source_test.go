package source

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestFind(t *testing.T) {
	dir, fsys := t.TempDir(), fstest.MapFS{}
	for _, name := range []string{"m/a.obj", "m/Wood Grain.PNG", "m/maps/x.png", "m/x.png", "m/100%.png", "m/café.png", "Textures/far.png", "up.png"} {
		fsys[name] = &fstest.MapFile{}
	}
	if err := os.CopyFS(dir, fsys); err != nil {
		t.Fatal(err)
	}
	free, _ := OS(t.Context(), "")
	rooted, err := OS(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = rooted.Close() }()
	for ref, want := range map[string]string{
		"x.png": "m/x.png", `maps\x.png`: "m/maps/x.png", `.\MAPS\\X.png`: "m/maps/x.png", "../up.png": "up.png",
		`"wood grain.png"`: "m/Wood Grain.PNG", "Wood%20Grain.PNG": "m/Wood Grain.PNG", `Wood\ Grain.PNG`: "m/Wood Grain.PNG",
		`C:\Users\me\maps\x.png`: "m/maps/x.png", "/no/such/home/x.png": "m/x.png", "file:///D:/work/x.png": "m/x.png",
		"100%.png": "m/100%.png", "cafe\u0301.png": "m/café.png", "far.png": "Textures/far.png",
		"missing.png": "", "maps": "", "": "",
	} {
		for prefix, sources := range map[string][]*Source{"": {FS(t.Context(), fsys)}, dir: {free, rooted}} {
			for _, s := range sources {
				got, ok := s.Find(filepath.Join(prefix, "m/a.obj"), ref)
				// A file system that ignores case finds the name as it was written.
				if ok != (want != "") || ok && fold(filepath.ToSlash(got)) != fold(filepath.ToSlash(filepath.Join(prefix, want))) {
					t.Errorf("Find(%q) = %q, %v; want %q", ref, got, ok, want)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	s := FS(t.Context(), fstest.MapFS{"pipe": {Mode: fs.ModeNamedPipe}, "device": {Mode: fs.ModeDevice}, "big": {Data: []byte("12345")}})
	for name, want := range map[string]error{
		"pipe": ErrNotRegular, "device": ErrNotRegular, "../x": ErrOutside, "scheme://name/a.png": ErrURL, "none": fs.ErrNotExist,
	} {
		if _, err := s.ReadFile(name); !errors.Is(err, want) || !strings.HasPrefix(err.Error(), name+": ") {
			t.Errorf("ReadFile(%q): %v, want %v", name, err, want)
		}
	}
	if _, err := s.Resolve("a.obj", "scheme://name/a.png"); !errors.Is(err, ErrURL) {
		t.Errorf("a URL resolves with %v", err)
	}
	if _, err := s.ReadAtMost("big", 4); err == nil || !strings.Contains(err.Error(), "size limit") {
		t.Errorf("a file over the limit gives %v", err)
	}
}

func TestProgressFilesAndCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := FS(ctx, fstest.MapFS{"a": {Data: []byte("123")}, "b": {Data: []byte("45")}})
	var calls [][2]int64
	s.Progress = func(done, total int64) { calls = append(calls, [2]int64{done, total}) }
	_, err1 := s.Head("a", 2)
	_, err2 := s.ReadFile("a")
	_, err3 := s.ReadFile("b")
	s.Find("a", "gone")
	if err := errors.Join(err1, err2, err3); err != nil || !slices.Equal(calls, [][2]int64{{3, 3}, {5, 5}}) {
		t.Errorf("progress %v, %v", calls, err)
	}
	if files := s.Files(); !slices.Equal(files, []string{"a", "b", "gone"}) {
		t.Errorf("files %q", files)
	}
	cancel()
	if _, err := s.ReadFile("a"); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestWarnings(t *testing.T) {
	s := FS(t.Context(), fstest.MapFS{})
	for i := range 1000 {
		s.Warn("\x1b[2J %d", i/2)
	}
	if w := s.Warnings(); len(w) != maxWarnings+1 || w[1] != `\x1b[2J 1` {
		t.Errorf("%d warnings, the second %q", len(w), w[1])
	}
}

func TestClean(t *testing.T) {
	for in, want := range map[string]string{
		"naïve 木 C:\\x": "naïve 木 C:\\x", "a\nb\x7f": `a\x0ab\x7f`, "\u009b1m": `\u009b1m`, "\x9b": `\x9b`, "a\u202eb\u2066": `a\u202eb\u2066`,
	} {
		if got := Clean(in); got != want || Clean(got) != got {
			t.Errorf("Clean(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestText(t *testing.T) {
	for _, in := range []string{
		"v é", "\xef\xbb\xbfv é", "v \xe9", "\xff\xfev\x00 \x00\xe9\x00", "\xfe\xff\x00v\x00 \x00\xe9",
		"\xef\xbb\xbfv \xe9", "\x00\x00\xfe\xff\x00\x00\x00v\x00\x00\x00 \x00\x00\x00\xe9", "\xff\xfe\x00\x00v\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00",
	} {
		streamed, err := io.ReadAll(TextReader(strings.NewReader(in)))
		if got := string(Text([]byte(in))); got != "v é" || String(streamed) != got || err != nil {
			t.Errorf("%q reads as %q and %q, %v", in, got, streamed, err)
		}
	}
}
