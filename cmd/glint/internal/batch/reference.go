package batch

import (
	"bytes"
	"fmt"
	"image"

	"github.com/glint/glint/cmd/glint/internal/passfile"
	"github.com/glint/glint/internal/file/imagefile"
	"github.com/glint/glint/internal/picture/pixels"
	"github.com/glint/glint/render"
)

// checksFloatColor reports whether the reference is to be compared with the colour pass as floats.
func (s *Spec) checksFloatColor() bool {
	format, err := passfile.FormatOf(string(s.Reference))
	return err == nil && format == passfile.PFM && s.Passes[0] == Color
}

// counterpart returns the first pass as it would be read from a file like the reference, which is at path.
func (j *job) counterpart(frame *render.Frame, reference image.Image, path string) (image.Image, error) {
	pass := j.spec.Passes[0]
	if _, floats := reference.(*pixels.Floats); !floats {
		return j.picture(frame, pass)
	}
	if pass == Color && len(frame.Float) == 0 {
		return nil, fmt.Errorf("%s: this reference is a PFM image: end its name in .pfm", path)
	}
	var file bytes.Buffer
	if err := passfile.Write(&file, pass.in(frame), pass.Kind, passfile.PFM); err != nil {
		return nil, err
	}
	return imagefile.DecodeImage(j.in.Path, file.Bytes())
}
