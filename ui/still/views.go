package still

import (
	"fyne.io/fyne/v2/lang"

	"nrp-studio/ui/compare"
	"nrp-studio/ui/curveview"
	"nrp-studio/ui/errormap"
	"nrp-studio/ui/view"
)

// views lists the tabs in order. A view is made when it is first shown.
func (w *Workspace) views() []view.Tab {
	return []view.Tab{
		{Title: lang.L("Compare"), New: func(shared *view.Context) view.View { return compare.NewView(shared, w.session.Pin) }},
		{Title: lang.L("Error"), New: errormap.NewView},
		{Title: lang.L("Curve"), New: func(shared *view.Context) view.View { return curveview.NewView(shared, w.adopt) }},
	}
}

// newPanel returns what lies under the figure while a block is selected.
func newPanel(*view.Context) view.Panel { return nil }
