package main

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"nrp-studio/app/compress"
	"nrp-studio/app/search"
)

const resizeHelp = "fit inside this box, such as 1600x1200, and never enlarge"

func addSizeFlag(cmd *cobra.Command, target *search.Target) {
	addFlag(cmd, &target.Bytes, "size", "BYTES", "take the best quality that fits this size, such as 200k or 1.5M", search.ParseSize)
}

func addScoreFlag(cmd *cobra.Command, target *search.Target) {
	const help = "take the smallest file that looks this good: 70 is high, 90 visually lossless"
	addFlag(cmd, &target.SSIMULACRA2, "ssimulacra2", "N", help, func(text string) (float64, error) {
		score, err := strconv.ParseFloat(text, 64)
		if err != nil || !(score > 0 && score <= 100) {
			return 0, errors.New("give a score above 0 and up to 100, such as 80")
		}
		return score, nil
	})
}

func addMetadataFlags(cmd *cobra.Command, s *compress.Settings) {
	cmd.Flags().BoolVar(&s.Strip, "strip", false, "leave out all metadata but the colour space and the resolution")
	cmd.Flags().BoolVar(&s.StripGPS, "strip-gps", false, "leave out the location")
}

func addDatesFlag(cmd *cobra.Command, keep *bool) {
	cmd.Flags().BoolVar(keep, "keep-dates", false, "give each result its source's date of change")
}

func addJSONFlag(cmd *cobra.Command, asJSON *bool) {
	cmd.Flags().BoolVar(asJSON, "json", false, "print JSON")
}

func addOutputFlags(cmd *cobra.Command, o *output, help string) {
	cmd.Flags().BoolVarP(&o.force, "force", "f", false, "replace existing files")
	cmd.Flags().StringVarP(&o.path, "output", "o", "", help)
	cmd.Flags().SortFlags = false
}
