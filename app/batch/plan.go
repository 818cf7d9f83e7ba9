package batch

import (
	"cmp"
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
	"nrp-studio/codec"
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

// The reasons to pass over a file in a folder, for errors.Is. What is no picture has picture.ErrNotPicture.
var (
	ErrHidden       = errors.New("it is hidden")
	ErrIsNRP        = errors.New("it is a .nrp file already")
	ErrNotNRP       = errors.New("it is not a .nrp file")
	ErrLinkedFolder = errors.New("it is a link to a folder")
)

// Plan is Task.Plan for Compressing, without the files that are passed over.
func Plan(ctx context.Context, paths []string, d Destination) ([]Item, error) {
	p := planner{Task: Compressing(compress.Settings{}), Destination: d}
	err := p.plan(ctx, paths)
	return p.items, err
}

// Plan lists the files among paths, and those for the task in the folders among them, with the names of their results.
// Folders are read to any depth, and their shape is kept. What else they hold comes last, as skipped items.
// A path that cannot be read becomes a failed item; the only error is that of ctx.
func (t Task) Plan(ctx context.Context, paths []string, d Destination) ([]Item, error) {
	p := planner{Task: t, Destination: d}
	err := p.plan(ctx, paths)
	return append(p.items, p.passedOver...), err
}

type planner struct {
	Task
	Destination
	items, passedOver []Item
	sources           map[string]bool // by real path
}

func (p *planner) plan(ctx context.Context, paths []string) error {
	p.sources = map[string]bool{}
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			p.add(path, filepath.Base(path))
		} else if err := p.addFolder(ctx, path, ""); err != nil {
			return err
		}
	}
	p.separateNames()
	return ctx.Err()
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
		p.reject(source, name, Failed, &fs.PathError{Op: "open", Path: source, Err: errors.Unwrap(err)})
		return
	}
	if p.JPEGAlone && info.Mode().IsRegular() {
		if head := readHead(source); head != nil && picture.Sniff(head) != picture.JPEG { // one that cannot be read will fail
			p.passOver(source, name, codec.ErrNotJPEG)
			return
		}
	}
	item := Item{Source: source, Target: source, Name: name, mode: safefile.ModeFor(p.Existing == Replace)}
	if p.Folder != "" {
		item.Target = filepath.Join(p.Folder, name)
	}
	item.Before = info.Size()
	p.items = append(p.items, item)
}

func (p *planner) reject(source, name string, status Status, err error) {
	p.items = append(p.items, Item{Source: source, Name: name, Status: status, Share: 1, Err: err})
}

func (p *planner) passOver(source, name string, reason error) {
	err := &fs.PathError{Op: "open", Path: source, Err: reason}
	p.passedOver = append(p.passedOver, Item{Source: source, Name: name, Status: Skipped, Share: 1, Err: err})
}

func (p *planner) addFolder(ctx context.Context, folder, name string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		p.reject(folder, cmp.Or(name, filepath.Base(folder)), Failed, err)
	}
	for _, entry := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		path, inner := filepath.Join(folder, entry.Name()), filepath.Join(name, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
			p.passOver(path, inner, ErrHidden)
		case entry.IsDir(): // false for a link to a folder, which could make a loop
			if err := p.addFolder(ctx, path, inner); err != nil {
				return err
			}
		default:
			p.addIfWanted(ctx, path, inner)
		}
	}
	return nil
}

// addIfWanted goes by content, and by name too, so that a broken picture is reported and not passed over.
func (p *planner) addIfWanted(ctx context.Context, path, name string) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		p.passOver(path, name, ErrLinkedFolder)
		return
	} else if err == nil && !info.Mode().IsRegular() {
		p.passOver(path, name, picture.ErrNotPicture)
		return
	}
	head := readHead(path)
	format, extension := picture.Sniff(head), strings.ToLower(filepath.Ext(path))
	isNRP := format == picture.NRP || format == "" && extension == compress.Extension
	switch {
	case isNRP && !p.NRP:
		p.passOver(path, name, ErrIsNRP)
	case !isNRP && !p.Pictures:
		p.passOver(path, name, ErrNotNRP)
	case format != "" || slices.Contains(picture.Extensions(), strings.TrimPrefix(extension, ".")):
		p.add(path, name)
	default:
		_, err := picture.Decode(ctx, head)
		if _, known := errors.AsType[*picture.UnsupportedError](err); known {
			p.reject(path, name, Skipped, &fs.PathError{Op: "open", Path: path, Err: err})
		} else {
			p.passOver(path, name, picture.ErrNotPicture)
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
	extensions := make([]string, len(p.items))
	for i, item := range p.items {
		taken[nameKey(item.Source)] = true
		if item.Status == Waiting {
			extensions[i] = p.extensionFor(item.Source)
			wanted[nameKey(compress.Stem(item.Target)+extensions[i])]++
		}
	}
	for i, item := range p.items {
		if item.Status != Waiting {
			continue
		}
		extension := extensions[i]
		target := compress.Stem(item.Target) + extension
		if wanted[nameKey(target)] > 1 && !strings.EqualFold(target, item.Target) {
			target = item.Target + extension
		} else if nameKey(target) == nameKey(item.Source) && extension != compress.Extension {
			target = compress.ExportName(item.Target, extension)
		}
		stem := strings.TrimSuffix(target, extension)
		for number := 2; taken[nameKey(target)] || p.Existing == KeepBoth && exists(target); number++ {
			target = fmt.Sprintf("%s-%d%s", stem, number, extension)
		}
		taken[nameKey(target)] = true
		p.items[i].Target = target
	}
}

func (t Task) extensionFor(source string) string {
	if t.ExtensionFor != nil {
		return t.ExtensionFor(source)
	}
	return t.Extension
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
