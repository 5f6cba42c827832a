package main

import (
	"github.com/glint/glint/cmd/glint/internal/batch"

	"context"
	"errors"
	"regexp"
	"slices"
	"strconv"

	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/sceneflags"
	"github.com/glint/glint/render"
)

func showFlag(to *render.Show) option.Flag {
	return option.Text("show", "FILE:LINE:NAME", "draw a shader's variable, as it stands after that line, in place of the colour", parseShow).Into(to)
}

func parseShow(text string) (render.Show, error) {
	parts := regexp.MustCompile(`^(.+):([1-9]\d{0,8}):([A-Za-z_]\w*)$`).FindStringSubmatch(text)
	if parts == nil {
		return render.Show{}, errors.New("must be a file, a line from 1 and the name of a whole variable, as in mine.frag:12:normal")
	}
	line, err := strconv.Atoi(parts[2])
	return render.Show{File: parts[1], Line: line, Name: parts[3]}, err
}

func checkShow(show render.Show, passes []batch.Pass) error {
	if show.Name != "" && len(passes) > 0 && !slices.Contains(passes, batch.Color) {
		return errors.New("--show draws in the color pass, which --pass leaves out")
	}
	return nil
}

type loadFunc = func(ctx context.Context, input string) (*sceneflags.Loaded, error)

// showing returns a load whose scenes show a variable.
func showing(show render.Show, load loadFunc) loadFunc {
	return func(ctx context.Context, input string) (*sceneflags.Loaded, error) {
		loaded, err := load(ctx, input)
		if err == nil {
			loaded.Settings.Show = show
		}
		return loaded, err
	}
}
