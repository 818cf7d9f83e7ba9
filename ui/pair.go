package ui

import (
	"context"
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/ui/internal/pair"
)

// askToCompare compares the picture in sight with another. Without one, it asks for both.
func (w *Window) askToCompare() {
	var documents [2]*app.Document
	if comparing, ok := w.workspace.(*pair.Workspace); ok {
		documents = comparing.Pair.Documents
	} else if documents[0] = w.still.State().Document; documents[0] == nil {
		w.askForSide(documents, 0)
		return
	}
	w.askForSide(documents, 1)
}

func (w *Window) askForSide(documents [2]*app.Document, side int) {
	title := []string{lang.L("Compare: choose the first picture"), lang.L("Compare: choose the second picture")}[side]
	w.AskOpenPath(title, func(path string) {
		w.open(path, func(ctx context.Context) (show func(), err error) {
			if documents[side], err = app.Open(ctx, path); err != nil {
				return nil, err
			}
			if documents[1] == nil {
				return func() { w.askForSide(documents, 1) }, nil
			}
			return w.readPair(ctx, documents)
		})
	})
}

func (w *Window) readPair(ctx context.Context, documents [2]*app.Document) (show func(), err error) {
	measured, err := pair.Measure(ctx, documents)
	return func() {
		comparing, ok := w.workspace.(*pair.Workspace)
		if !ok {
			comparing = w.newPairWorkspace()
		}
		w.browsing = ""
		w.enter(comparing, documents[0].Name+", "+documents[1].Name)
		comparing.Show(measured)
	}, err
}

func (w *Window) newPairWorkspace() (comparing *pair.Workspace) {
	return pair.New(w, w.jobs, pair.Actions{
		Replace: func(side int) { w.askForSide(comparing.Pair.Documents, side) },
		Leave:   func() { w.showDocument(comparing.Pair.Documents[0]) },
		Swap: func() {
			documents := comparing.Pair.Documents
			slices.Reverse(documents[:])
			w.open(documents[0].Name, func(ctx context.Context) (func(), error) { return w.readPair(ctx, documents) })
		},
	})
}
