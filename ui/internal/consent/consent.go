// Package consent asks before a tiny .nrp file is given much memory.
package consent

import (
	"context"
	"errors"
	"fmt"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/internal/bulk"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// Context is what a file is read under: until the user has agreed, a bulky one fails.
func Context(ctx context.Context, agreed bool) context.Context {
	if agreed {
		return ctx
	}
	return bulk.Guard(ctx)
}

// asker is a view.Host that can make Cancel the usual answer.
type asker interface {
	Caution(title, text string, cancel, goOn view.Answer)
}

// Ask reports whether err is about a bulky file, and then puts the question. refused may be nil.
func Ask(host view.Host, err error, agreed, refused func()) bool {
	found, isBulky := errors.AsType[*bulk.Error](err)
	window, canAsk := host.(asker)
	if !isBulky || !canAsk {
		return false
	}
	text := fmt.Sprintf(lang.L("“%s” is only %s, but unpacks to %d × %d pixels. That needs about %s of memory."),
		wording.ShortName(found.Name), kit.Bytes(found.Info.Size), found.Info.Width, found.Info.Height, kit.Bytes(found.Memory()))
	window.Caution(lang.L("Unpack a very large picture?"), text,
		view.Answer{Label: lang.L("Cancel"), Then: refused}, view.Answer{Label: lang.L("Unpack"), Then: agreed})
	return true
}
