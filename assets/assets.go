// Package assets holds the built-in scenes, images and shaders. Files and flags name them as builtin:NAME,
// and package scene/load opens them. The images are computed, not stored.
package assets

import (
	"embed"
	"slices"
	"strings"
)

//go:embed scenes/*.yaml
var scenes embed.FS

// Names lists the built-in scenes, sorted.
func Names() []string {
	files, _ := scenes.ReadDir("scenes") // the folder is embedded
	names := make([]string, len(files))
	for i, f := range files {
		names[i] = strings.TrimSuffix(f.Name(), ".yaml")
	}
	slices.Sort(names)
	return names
}

// Scene returns the scene file of a built-in scene, and whether there is one of that name.
func Scene(name string) ([]byte, bool) {
	data, err := scenes.ReadFile("scenes/" + name + ".yaml")
	return data, err == nil
}

// Description returns one line about a built-in scene: the comment that starts its file.
func Description(name string) string {
	data, _ := Scene(name)
	line, _, _ := strings.Cut(string(data), "\n")
	if text, ok := strings.CutPrefix(line, "#"); ok {
		return strings.TrimSpace(text)
	}
	return ""
}
