package version_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/version"
)

func TestNumberIsThatOfFyneAppToml(t *testing.T) {
	manifest, err := os.ReadFile("../../FyneApp.toml")
	require.NoError(t, err)
	require.Contains(t, string(manifest), `Version = "`+version.Number+`"`, "run `make version`")
}
