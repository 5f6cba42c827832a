package asset

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/glint/glint/internal/file/imagefile"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/system/budget"
	"github.com/glint/glint/internal/system/fault"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
)

var imageLimit = Limit{"image count", 16384}

// Images collects the images of one model, so that each is read once and all are decoded in parallel.
type Images struct {
	src     *source.Source
	byRef   map[[2]string]*scene.Image
	byName  map[string]*scene.Image
	pending []pendingImage
	// input counts the bytes of the files, and made those that they decode to.
	input, made int64
	err         error
}

type pendingImage struct {
	image *scene.Image
	data  []byte
}

// NewImages returns an empty collection.
func NewImages(src *source.Source) *Images {
	return &Images{src: src, byRef: map[[2]string]*scene.Image{}, byName: map[string]*scene.Image{}}
}

// Unread describes the reason why Source.Resolve has failed, for a warning.
func Unread(err error) string {
	if errors.Is(err, fs.ErrNotExist) {
		text := err.Error()
		return text[:len(text)-len(fs.ErrNotExist.Error())] + "not found"
	}
	return err.Error()
}

// File returns the image that the file from refers to, still empty, or nil with a warning if there is none.
func (s *Images) File(from, ref string) *scene.Image {
	image, seen := s.byRef[[2]string{from, ref}]
	if !seen && s.err == nil {
		if s.err = imageLimit.Check(int64(len(s.byRef) + 1)); s.err != nil {
			return nil
		}
		image = s.find(from, ref)
		s.byRef[[2]string{from, ref}] = image
	}
	return image
}

func (s *Images) find(from, ref string) *scene.Image {
	name, err := s.src.Resolve(from, ref)
	if err != nil {
		s.src.Warn("%s: texture %s; drawn without it", from, Unread(err))
		return nil
	}
	if image, seen := s.byName[name]; seen {
		return image
	}
	data, err := s.src.ReadAtMost(name, imagefile.MaxFileSize)
	if errors.Is(err, fs.ErrPermission) {
		s.src.Warn("%s: texture %v; drawn without it", from, err)
		return nil
	}
	if err != nil {
		s.err = fmt.Errorf("texture %w", err)
		return nil
	}
	s.byName[name] = s.Bytes(name, data, true)
	return s.byName[name]
}

// Bytes returns the image, still empty, that data holds. Fresh data is such as no other image has used.
func (s *Images) Bytes(name string, data []byte, fresh bool) *scene.Image {
	if fresh {
		s.input += int64(len(data))
	}
	texels, memory := imagefile.Size(data)
	s.made += memory
	if err := s.src.Limits.AddTexels(texels); err != nil && s.err == nil {
		s.err = fmt.Errorf("texture %s: %w", source.Clean(name), err)
	}
	image := &scene.Image{Name: source.Clean(name)}
	s.pending = append(s.pending, pendingImage{image, data})
	return image
}

// Reserve accounts for an image that a reader derives from others.
func (s *Images) Reserve(bytes int64) error {
	if s.made += bytes; s.made > budget.Textures.Most(s.input) {
		return fault.Limit("the textures are over the texture memory limit of %v the size of their files", budget.Textures)
	}
	return nil
}

// Decode fills in the images. One that is damaged has what could be read of it, or stays empty, with a warning.
// One over a limit is an error.
func (s *Images) Decode() error {
	if s.err != nil {
		return s.err
	}
	if err := s.Reserve(0); err != nil {
		return err
	}
	var decoded int64
	for _, p := range s.pending {
		decoded += imagefile.Memory(p.data)
	}
	// Their mip levels will add a third.
	if err := budget.Check("the textures", decoded*4/3); err != nil {
		return err
	}
	errs := make([]error, len(s.pending))
	// The largest go first, so that no core is left alone with one at the end.
	order := make([]int, len(s.pending))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return len(s.pending[b].data) - len(s.pending[a].data) })
	parallel.For(0, len(order), func(_, job int) {
		i := order[job]
		if p := &s.pending[i]; s.src.Context().Err() == nil {
			var decoded *scene.Image
			if decoded, errs[i] = imagefile.Decode(p.image.Name, p.data); decoded != nil {
				*p.image = *decoded
			}
			p.data = nil
		}
	})
	done := s.pending
	s.pending = nil
	for i, err := range errs {
		if errors.Is(err, imagefile.ErrTooLarge) {
			return fmt.Errorf("texture %w", err)
		}
		if err != nil && Decoded(done[i].image) {
			s.src.Warn("texture %v; drawn with what could be read", err)
		} else if err != nil {
			s.src.Warn("texture %v; drawn without it", err)
		}
	}
	return s.src.Context().Err()
}

// Decoded reports whether an image has its texels.
func Decoded(image *scene.Image) bool { return image != nil && image.Width > 0 }

// Texel returns channel c of texel i, from 0 to 1.
func Texel(image *scene.Image, i, c int) float32 {
	if image.Pix != nil {
		return float32(image.Pix[4*i+c]) / 255
	}
	return Unit(float64(image.Float[4*i+c]))
}

// Byte is the inverse of Texel.
func Byte(v float32) uint8 { return uint8(float32(v*255) + 0.5) }

// Derive returns an image as large as the larger of a and b, either of which may be nil. Each texel is what
// the function makes of the nearest texels of the two, given by their number.
func (s *Images) Derive(a, b *scene.Image, texel func(inA, inB int) [4]uint8) (*scene.Image, error) {
	if a == nil {
		a = b
	} else if b == nil {
		b = a
	}
	out := &scene.Image{Name: a.Name, Width: max(a.Width, b.Width), Height: max(a.Height, b.Height)}
	if a != b {
		out.Name += " + " + b.Name
	}
	texels := int64(out.Width) * int64(out.Height)
	if err := cmp.Or(s.src.Limits.AddTexels(texels), s.Reserve(4*texels)); err != nil {
		return nil, err
	}
	out.Pix = make([]uint8, 4*out.Width*out.Height)
	parallel.For(0, out.Height, func(_, y int) {
		rowA, rowB := y*a.Height/out.Height*a.Width, y*b.Height/out.Height*b.Width
		for x := range out.Width {
			*(*[4]uint8)(out.Pix[4*(y*out.Width+x):]) = texel(rowA+x*a.Width/out.Width, rowB+x*b.Width/out.Width)
		}
	})
	return out, s.src.Context().Err()
}
