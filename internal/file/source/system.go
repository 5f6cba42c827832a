package source

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// system is a place that holds files.
type system interface {
	stat(name string) (fs.FileInfo, error)
	// open does not wait for the other end of a pipe.
	open(name string) (fs.File, error)
	// contains reports whether the spelling of a name keeps it inside the system.
	contains(name string) bool
	// native turns a slash-separated path into a clean name.
	native(slashed string) string
	close() error
}

const openFlags = os.O_RDONLY | noWait

// disk is the whole file system.
type disk struct{}

func (disk) stat(name string) (fs.FileInfo, error) { return os.Stat(name) }
func (disk) open(name string) (fs.File, error)     { return os.OpenFile(name, openFlags, 0) }
func (disk) contains(string) bool                  { return true }
func (disk) native(slashed string) string          { return filepath.Clean(filepath.FromSlash(slashed)) }
func (disk) close() error                          { return nil }

// confined is one folder of the file system.
type confined struct {
	disk
	root *os.Root
	// spellings holds the folder's absolute path, as given and with symbolic links resolved.
	spellings [2]string
	// allowedFolders and allowedFiles, by their absolute paths, may be read too.
	allowedFolders []*confined
	allowedFiles   map[string]bool
}

func openRoot(dir string) (*confined, error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	resolved, err := filepath.EvalSymlinks(abs)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(resolved); err == nil && !info.IsDir() {
		return nil, errors.New("is not a folder")
	}
	root, err := os.OpenRoot(resolved)
	if err != nil {
		return nil, err
	}
	return &confined{root: root, spellings: [2]string{abs, resolved}, allowedFiles: map[string]bool{}}, nil
}

func (c *confined) relative(name string) (string, error) {
	abs, err := filepath.Abs(name)
	if err != nil {
		return "", err
	}
	for _, dir := range c.spellings {
		if rel, err := filepath.Rel(dir, abs); err == nil && filepath.IsLocal(rel) {
			return rel, nil
		}
	}
	return "", ErrOutside
}

// allowing returns the system that holds a name from outside the folder, or nil.
func (c *confined) allowing(name string) system {
	if abs, err := filepath.Abs(name); err == nil && c.allowedFiles[abs] {
		return disk{}
	}
	if _, err := c.relative(name); err == nil {
		return nil
	}
	for _, folder := range c.allowedFolders {
		if folder.contains(name) {
			return folder
		}
	}
	return nil
}

func (c *confined) stat(name string) (fs.FileInfo, error) {
	if other := c.allowing(name); other != nil {
		return other.stat(name)
	}
	rel, err := c.relative(name)
	if err != nil {
		return nil, err
	}
	info, err := c.root.Stat(rel)
	// Package os does not export this error. Only its wording depends on the match, not the refusal.
	if err != nil && strings.HasSuffix(err.Error(), "path escapes from parent") {
		err = ErrOutside
	}
	return info, err
}

func (c *confined) open(name string) (fs.File, error) {
	if other := c.allowing(name); other != nil {
		return other.open(name)
	}
	rel, err := c.relative(name)
	if err != nil {
		return nil, err
	}
	return c.root.OpenFile(rel, openFlags, 0)
}

func (c *confined) contains(name string) bool {
	_, err := c.relative(name)
	return err == nil || c.allowing(name) != nil
}

func (c *confined) close() error {
	err := c.root.Close()
	for _, folder := range c.allowedFolders {
		err = errors.Join(err, folder.close())
	}
	return err
}

// virtual is an fs.FS.
type virtual struct{ fsys fs.FS }

func (v virtual) stat(name string) (fs.FileInfo, error) {
	if !v.contains(name) {
		return nil, ErrOutside
	}
	return fs.Stat(v.fsys, path.Clean(name))
}

func (v virtual) open(name string) (fs.File, error) { return v.fsys.Open(path.Clean(name)) }
func (virtual) contains(name string) bool           { return fs.ValidPath(path.Clean(name)) }
func (virtual) native(slashed string) string        { return path.Clean(slashed) }
func (virtual) close() error                        { return nil }
