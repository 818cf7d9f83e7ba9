package still

import (
	"fyne.io/fyne/v2/lang"

	"nrp-studio/ui/compare"
	"nrp-studio/ui/curveview"
	"nrp-studio/ui/errormap"
	"nrp-studio/ui/inspector"
	"nrp-studio/ui/view"
)

// views lists the tabs in order. A view is made when it is first shown.
func (w *Workspace) views() []view.Tab {
	return []view.Tab{
		{Title: lang.L("Compare"), New: func(shared *view.Context) view.View { return compare.NewView(shared, w.session.Pin) }},
		{Title: lang.L("Error"), New: errormap.NewView},
		{Title: lang.L("Bit planes"), New: inspector.NewPlanesView},
		{Title: lang.L("Runs"), New: inspector.NewRunsView},
		{Title: lang.L("Bits"), New: inspector.NewBitsView},
		{Title: lang.L("Curve"), New: func(shared *view.Context) view.View { return curveview.NewView(shared, w.adopt) }},
		{Title: lang.L("File"), New: inspector.NewFileView},
	}
}
