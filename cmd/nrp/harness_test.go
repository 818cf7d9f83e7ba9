package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

// asCommand makes the test binary run as nrp, so that tests meet real processes, pipes, signals and exit statuses.
const asCommand = "NRP_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	m.Run()
}

func nrpCommand(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Env = append(os.Environ(), asCommand+"=1")
	return cmd
}

type outcome struct {
	status         int
	stdout, stderr string
}

// nrp runs the command in the working folder, with stdin as its standard input.
func nrp(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := nrpCommand(t, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); err != nil {
		_, exited := errors.AsType[*exec.ExitError](err)
		require.True(t, exited, err)
	}
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// expect runs a line of arguments without spaces, which must end with status.
func expect(t *testing.T, status int, line string) outcome {
	t.Helper()
	got := nrp(t, "", strings.Fields(line)...)
	require.Equal(t, status, got.status, "nrp %s: %s", line, got.stderr)
	return got
}

func succeed(t *testing.T, line string) outcome {
	t.Helper()
	return expect(t, exitOK, line)
}

// jsonOf runs a line and reads what it prints into a T.
func jsonOf[T any](t *testing.T, line string) (report T) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(succeed(t, line).stdout), &report))
	return report
}

// inFolderWithPhoto makes the working folder a new one that holds photo.png.
func inFolderWithPhoto(t *testing.T) *raster.Image {
	t.Helper()
	t.Chdir(t.TempDir())
	photo := rastertest.Photo(67, 45, raster.RGB8)
	rastertest.WritePNG(t, "photo.png", photo)
	return photo
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}
