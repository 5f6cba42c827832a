// Package builtin opens a built-in scene with some of its render keys replaced, which is how the diff suite
// and the gallery name a picture.
package builtin

import (
	"context"
	"fmt"
	"strings"

	"github.com/glint/glint/examples"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/load"
)

// Load returns a new copy of the named scene, and its settings after Set has applied keys. A name such as
// examples/bloom is that example.
func Load(ctx context.Context, name, keys string) (*scene.Scene, settings.Settings, error) {
	r, err := open(ctx, name)
	if err != nil {
		return nil, settings.Settings{}, err
	}
	if len(r.Warnings) > 0 {
		return nil, settings.Settings{}, fmt.Errorf("%s: %s", name, r.Warnings[0])
	}
	s := settings.Settings{Options: r.Options, Dither: r.Dither}
	err = Set(&s, keys)
	return r.Scene, s, err
}

func open(ctx context.Context, name string) (*load.Result, error) {
	if folder, ok := strings.CutPrefix(name, "examples/"); ok {
		return load.FS(ctx, examples.FS(), folder+"/scene.yaml", load.Options{})
	}
	return load.File(ctx, "builtin:"+name, load.Options{})
}

// Set applies render keys, written as in "shading=flat aa=1".
func Set(s *settings.Settings, keys string) error {
	for pair := range strings.FieldsSeq(keys) {
		name, value, _ := strings.Cut(pair, "=")
		key, ok := settings.Find(name)
		if !ok {
			return fmt.Errorf("there is no render key %q", name)
		}
		if err := key.Set(s, value); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
