package summary

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/scene"
)

// Pass describes a canvas, or a shader that draws one of its textures. Its place in the list is its number.
type Pass struct {
	File     string            `json:"file"`
	Defines  map[string]string `json:"defines"`
	Includes []string          `json:"includes"`
	// Images holds the name of an image, and Passes the number of a pass, under each sampler's name.
	Images map[string]string `json:"images"`
	Passes map[string]int    `json:"passes"`
}

func (d *describer) addCanvas(canvas *scene.Shader) {
	shaders := []*scene.Shader{canvas}
	for i := 0; i < len(shaders); i++ {
		s := shaders[i]
		p := Pass{File: s.Frag.Name, Defines: map[string]string{}, Images: map[string]string{}, Passes: map[string]int{}}
		maps.Copy(p.Defines, s.Frag.Defines)
		p.Includes = append([]string{}, slices.Sorted(maps.Keys(s.Frag.Includes))...)
		for _, sampler := range slices.Sorted(maps.Keys(s.Textures)) {
			switch t := s.Textures[sampler]; {
			case sampler == scenefile.PassBefore:
			case t.Pass != "":
				p.Images[sampler] = "pass " + t.Pass
			case t.Shader == nil:
				p.Images[sampler] = t.Image.Name
				d.addImage(t.Image)
			default:
				if !slices.Contains(shaders, t.Shader) {
					shaders = append(shaders, t.Shader)
				}
				p.Passes[sampler] = slices.Index(shaders, t.Shader)
			}
		}
		d.Canvas = append(d.Canvas, p)
	}
}

func (p *Pass) cells(number int) []any {
	var keys []string
	for name, body := range p.Defines {
		keys = append(keys, fmt.Sprintf("-D %s=%s", name, body))
	}
	for sampler, image := range p.Images {
		keys = append(keys, sampler+" "+named(image))
	}
	for sampler, pass := range p.Passes {
		keys = append(keys, fmt.Sprint(sampler, " pass ", pass))
	}
	slices.Sort(keys)
	if len(p.Includes) > 0 {
		keys = append(keys, fmt.Sprint("includes ", strings.Join(p.Includes, " ")))
	}
	if len(keys) == 0 {
		return []any{number, p.File}
	}
	return []any{number, p.File, strings.Join(keys, ", ")}
}
