package wording

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"syscall"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/batch"
	"nrp-studio/app/frames"
	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/ui/kit"
)

// Error gives the cause of an error, and under it the file, if the error names one.
func Error(err error) string {
	text, english := explain(err)
	if english != "" {
		text += "\n\n" + lang.L("Details, in English:") + "\n" + capitalised(english) + "."
	}
	if path := (*fs.PathError)(nil); errors.As(err, &path) {
		text += "\n\n" + path.Path
	}
	return text
}

// Cause says in one line, and in one language, why something failed.
func Cause(err error) string {
	text, _ := explain(err)
	return text
}

var englishWord = regexp.MustCompile(`[a-z]{2}`)

// isForeign reports whether a library's text would be in another language than the window's.
func isForeign(text string) bool {
	return lang.L("Cancel") != "Cancel" && englishWord.MatchString(text)
}

// explain gives the cause of an error, and apart from it the technical details that cannot join it in its language.
func explain(err error) (text, english string) {
	if path := (*fs.PathError)(nil); errors.As(err, &path) {
		err = path.Err
	}
	if unsupported := (*picture.UnsupportedError)(nil); errors.As(err, &unsupported) {
		if isForeign(unsupported.Kind) {
			return lang.L("This kind of file is not supported. Convert it to PNG with another program."), unsupported.Kind
		}
		return fmt.Sprintf(lang.L("%s is not supported. Convert the file to PNG with another program."), capitalised(unsupported.Kind)), ""
	}
	if missed := (*search.UnreachableError)(nil); errors.As(err, &missed) {
		return Missed(missed), ""
	}
	for _, known := range []struct {
		cause error
		text  string
	}{
		{fs.ErrNotExist, lang.L("There is no such file or folder")},
		{fs.ErrExist, lang.L("A file of this name already exists")},
		{fs.ErrPermission, lang.L("Permission is denied")},
		{syscall.ENOSPC, lang.L("The disk is full")},
		{picture.ErrNotPicture, lang.L("This is not a picture in any known format")},
		{picture.ErrDamaged, lang.L("The file is damaged")},
		{codec.ErrDamaged, lang.L("The file is damaged")},
		{picture.ErrTooLarge, lang.L("The picture is too large")},
		{codec.ErrTooLarge, lang.L("The picture is too large")},
		{frames.ErrNoFFmpeg, lang.L("Reading a video needs ffmpeg, which is not installed. Numbered pictures and animations open without it")},
		{batch.ErrHidden, lang.L("It is hidden")},
		{batch.ErrIsNRP, lang.L("It is a .nrp file already")},
		{batch.ErrLinkedFolder, lang.L("It is a link to a folder")},
		{codec.ErrNotJPEG, lang.L("It is not a JPEG file")},
		{codec.ErrNoPixels, lang.L("The JPEG in this file is damaged or of a rare kind. It can be exported as it was, but not shown")},
		{metrics.ErrSize, lang.L("The pictures differ in size")},
	} {
		if errors.Is(err, known.cause) {
			_, detail, found := strings.Cut(err.Error(), known.cause.Error()+": ")
			if found && !isForeign(detail) {
				return known.text + ": " + detail + ".", ""
			}
			return known.text + ".", detail
		}
	}
	return capitalised(err.Error()) + ".", ""
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// Missed says how near to its target a result came.
func Missed(e *search.UnreachableError) string {
	if e.Target.Bytes > 0 {
		return fmt.Sprintf(lang.L("No quality fits %s. The nearest is %s."), kit.Bytes(e.Target.Bytes), kit.Bytes(int64(len(e.Nearest.Data))))
	}
	wanted, nearest := kit.PSNR(e.Target.PSNR), kit.PSNR(e.Nearest.PSNR)
	if e.Target.PSNR == 0 {
		wanted, nearest = fmt.Sprintf("%s: %g", ScoreName, e.Target.SSIMULACRA2), Score(e.Nearest.SSIMULACRA2)
	}
	return fmt.Sprintf(lang.L("No quality reaches %s. The nearest is %s."), wanted, nearest)
}

// Damage sums up what salvage passed over, and names the first fault.
func Damage(faults []codec.Damage) string {
	if errors.Is(faults[0].Err, codec.ErrNoPixels) {
		return Cause(faults[0].Err)
	}
	tiles := 0
	for _, fault := range faults {
		if !fault.Rect.Empty() {
			tiles++
		}
	}
	if tiles == 0 {
		return Cause(faults[0].Err) + " " + lang.L("All pixels are sound.")
	}
	return Cause(faults[0].Err) + " " + fmt.Sprintf(lang.L("Lost tiles, shown hatched: %d."), tiles)
}

// Note says what happened to a picture as it was read or written.
func Note(note picture.Note) string { return capitalised(lang.Localize(note.String())) + "." }

// Notes puts each note on a line.
func Notes(notes []picture.Note) string {
	lines := make([]string, len(notes))
	for i, note := range notes {
		lines[i] = Note(note)
	}
	return strings.Join(lines, "\n")
}
