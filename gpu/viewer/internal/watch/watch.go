// Package watch reports when files are saved.
//
// It watches their folders, not the files themselves, so it also sees an editor that renames a new file into
// place, and a file that does not exist yet.
package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// quiet is how long files must rest before they are reported. One save is often several writes.
	quiet = 40 * time.Millisecond
	// tick is how far a file's time may lag behind the clock.
	tick = 10 * time.Millisecond
)

// Watcher watches a set of files. Any goroutine may call it.
type Watcher struct {
	events *fsnotify.Watcher
	settle *time.Timer
	ended  chan struct{}

	mu sync.Mutex
	// names holds, under a path whose change matters, the files that it changes.
	names            map[string][]string
	pending, settled map[string]bool
}

// New returns a watcher of no files. It calls wake, from another goroutine, when Changed has something new.
func New(wake func()) (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{
		events: events, settle: time.NewTimer(quiet), ended: make(chan struct{}),
		pending: map[string]bool{}, settled: map[string]bool{},
	}
	w.settle.Stop()
	go w.listen(wake)
	return w, nil
}

func (w *Watcher) listen(wake func()) {
	defer close(w.ended)
	for {
		select {
		case event, open := <-w.events.Events:
			if !open {
				return
			}
			if event.Op != fsnotify.Chmod { // indexers and backups touch attributes
				w.mark(func(path string) bool { return path == filepath.Clean(event.Name) })
			}
		case _, open := <-w.events.Errors:
			if !open {
				return
			}
			w.mark(func(string) bool { return true }) // events were lost
		case <-w.settle.C:
			w.mu.Lock()
			maps.Copy(w.settled, w.pending)
			clear(w.pending)
			w.mu.Unlock()
			wake()
		}
	}
}

func (w *Watcher) mark(changed func(path string) bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for path, files := range w.names {
		if changed(path) {
			for _, file := range files {
				w.pending[file] = true
			}
			w.settle.Reset(quiet)
		}
	}
}

// Watch replaces the set of files, which were read no earlier than since. One that has changed between then
// and now counts as changed. After an error, the other files are still watched.
func (w *Watcher) Watch(files []string, since time.Time) (err error) {
	names, folders := map[string][]string{}, map[string]bool{}
	for _, file := range files {
		for _, path := range paths(file) {
			folder := filepath.Dir(path)
			names[path], names[folder] = append(names[path], file), append(names[folder], file)
			folders[folder] = true
		}
	}
	w.mu.Lock()
	old := w.names
	w.names = names
	w.mu.Unlock()

	active := w.events.WatchList()
	for _, folder := range active {
		if !folders[folder] {
			_ = w.events.Remove(folder) // it fails if the folder has gone, and the watch with it
		}
	}
	for folder := range folders {
		if !slices.Contains(active, folder) {
			if failed := w.events.Add(folder); failed != nil && !errors.Is(failed, fs.ErrNotExist) {
				err = fmt.Errorf("%s: %w", folder, failed)
			}
		}
	}
	w.mark(func(path string) bool {
		if folders[path] || old[path] != nil && slices.Contains(active, filepath.Dir(path)) {
			return false
		}
		info, err := os.Stat(path)
		return err == nil && info.ModTime().After(since.Add(-tick))
	})
	return err
}

// paths returns where a change of the file would show: at its name and at the end of its symbolic links, or at
// the first of its folders that is missing. Links among the folders are resolved, since a folder that is watched
// under two names reports under only one.
func paths(file string) []string {
	path, err := filepath.Abs(file)
	if err != nil {
		return nil
	}
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		folder, err := filepath.EvalSymlinks(filepath.Dir(path))
		if err != nil {
			continue
		}
		path = filepath.Join(folder, filepath.Base(path))
		if target, err := filepath.EvalSymlinks(path); err == nil && target != path {
			return []string{path, target}
		}
		return []string{path}
	}
	return nil
}

// Changed returns the files that have changed since it was last called, under the names that Watch was given.
func (w *Watcher) Changed() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	defer clear(w.settled)
	return slices.Sorted(maps.Keys(w.settled))
}

// Close stops watching. Once it returns, wake is not called again.
func (w *Watcher) Close() {
	_ = w.events.Close() // nothing can be lost
	<-w.ended
}
