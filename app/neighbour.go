package app

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nrp-studio/app/internal/natural"
	"nrp-studio/app/picture"
)

// Neighbour returns the picture after path in its folder, or before it for a negative step, going round at the
// ends. Names are in natural order, 2 before 10. A picture that is alone is its own neighbour.
func Neighbour(path string, step int) (string, error) {
	folder, own := filepath.Split(path)
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "", err
	}
	names, extensions := []string{own}, picture.Extensions()
	for _, entry := range entries {
		name := entry.Name()
		extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))
		if name != own && !entry.IsDir() && !strings.HasPrefix(name, ".") && slices.Contains(extensions, extension) {
			names = append(names, name)
		}
	}
	slices.SortFunc(names, natural.Compare)
	return filepath.Join(folder, names[(slices.Index(names, own)+step+len(names))%len(names)]), nil
}
