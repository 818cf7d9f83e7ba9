package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
)

// Existing says what happens when a result's name is taken by a file from before the batch.
type Existing int

// The ways with an existing file. None overwrites a source or another result of the batch.
const (
	Refuse   Existing = iota // the item fails with fs.ErrExist
	KeepBoth                 // the result gets a number
	Replace
)

// Destination says where results go.
type Destination struct {
	Folder   string // empty puts each result beside its source
	Existing Existing
}

// Plan lists the files among paths, and the pictures in the folders among them, with the names of their results.
// Folders are read to any depth, without hidden entries and .nrp files, and their shape is kept.
// A path that cannot be read becomes a failed item; the only error is that of ctx.
func Plan(ctx context.Context, paths []string, d Destination) ([]Item, error) {
	p := planner{Destination: d, sources: map[string]bool{}}
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			p.add(path, filepath.Base(path))
		} else if err := p.addFolder(ctx, path, ""); err != nil {
			return nil, err
		}
	}
	p.separateNames()
	return p.items, ctx.Err()
}

type planner struct {
	Destination
	items   []Item
	sources map[string]bool // by real path
}

// add lists a source once. name is its place under the destination folder.
func (p *planner) add(source, name string) {
	key := realPath(source)
	if p.sources[key] {
		return
	}
	p.sources[key] = true
	info, err := os.Stat(source)
	if err != nil {
		p.reject(source, Failed, &fs.PathError{Op: "open", Path: source, Err: errors.Unwrap(err)})
		return
	}
	item := Item{Source: source, Target: source, mode: safefile.ModeFor(p.Existing == Replace)}
	if p.Folder != "" {
		item.Target = filepath.Join(p.Folder, name)
	}
	item.Before = info.Size()
	p.items = append(p.items, item)
}

func (p *planner) reject(source string, status Status, err error) {
	p.items = append(p.items, Item{Source: source, Status: status, Share: 1, Err: err})
}

func (p *planner) addFolder(ctx context.Context, folder, name string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		p.reject(folder, Failed, err)
	}
	for _, entry := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		path, inner := filepath.Join(folder, entry.Name()), filepath.Join(name, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir(): // false for a link to a folder, which could make a loop
			if err := p.addFolder(ctx, path, inner); err != nil {
				return err
			}
		default:
			p.addIfPicture(ctx, path, inner)
		}
	}
	return nil
}

// addIfPicture goes by content, and by name too, so that a broken picture is reported and not passed over.
func (p *planner) addIfPicture(ctx context.Context, path, name string) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return
	}
	head := readHead(path)
	format, extension := picture.Sniff(head), strings.ToLower(filepath.Ext(path))
	switch {
	case format == picture.NRP || format == "" && extension == compress.Extension:
	case format != "" || slices.Contains(picture.Extensions(), strings.TrimPrefix(extension, ".")):
		p.add(path, name)
	default:
		_, err := picture.Decode(ctx, head)
		if _, known := errors.AsType[*picture.UnsupportedError](err); known {
			p.reject(path, Skipped, &fs.PathError{Op: "open", Path: path, Err: err})
		}
	}
}

// readHead returns what it can of a file's start.
func readHead(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, picture.SniffLength))
	return head
}

// separateNames turns each Target, which still has its source's name, into a name for that result alone.
// Sources that share a stem keep their extensions, as in a.jpg.nrp, and those that still clash get a number.
func (p *planner) separateNames() {
	taken, wanted := map[string]bool{}, map[string]int{}
	for _, item := range p.items {
		taken[nameKey(item.Source)] = true
		if item.Status == Waiting {
			wanted[nameKey(compress.Name(item.Target))]++
		}
	}
	for i, item := range p.items {
		if item.Status != Waiting {
			continue
		}
		target := compress.Name(item.Target)
		if wanted[nameKey(target)] > 1 && !strings.EqualFold(target, item.Target) {
			target = item.Target + compress.Extension
		}
		stem := strings.TrimSuffix(target, compress.Extension)
		for number := 2; taken[nameKey(target)] || p.Existing == KeepBoth && exists(target); number++ {
			target = fmt.Sprintf("%s-%d%s", stem, number, compress.Extension)
		}
		taken[nameKey(target)] = true
		p.items[i].Target = target
	}
}

// nameKey is equal for paths that may name one file, also where letter case does not count.
func nameKey(path string) string { return strings.ToLower(realPath(path)) }

// realPath resolves as much of path as exists.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(realPath(parent), filepath.Base(path))
	}
	return path
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
