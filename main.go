// Command nrp-studio is the window of NRP Studio.
package main

import (
	"flag"
	"fmt"
	"os"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"nrp-studio/assets"
	"nrp-studio/internal/hush"
	"nrp-studio/internal/version"
	"nrp-studio/ui"
	"nrp-studio/ui/native"
)

const id = "studio.nrp.NRPStudio"

func main() {
	hush.End()
	showVersion := flag.Bool("version", false, "print the version and exit")
	flag.Usage = func() {
		fmt.Fprintln(flag.CommandLine.Output(), "Usage: nrp-studio [--version] [PICTURE | FILE.nrp | VIDEO | FOLDER | PICTURE...]")
	}
	flag.Parse()
	if *showVersion {
		fmt.Println("nrp-studio", version.Number)
		return
	}

	if !native.HasDisplay() {
		fmt.Fprintln(os.Stderr, "nrp-studio needs a display and found none; the command line, nrp, does not need one.")
		os.Exit(1)
	}

	app.SetMetadata(fyne.AppMetadata{
		ID: id, Name: ui.Title, Version: version.Number,
		Icon:       fyne.NewStaticResource("icon.png", assets.Icon),
		Migrations: map[string]bool{"fyneDo": true},
	})
	ui.Run(app.NewWithID(id), native.New(), flag.Args())
}
