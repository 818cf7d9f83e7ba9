package stage

import (
	"image"
	"maps"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

// gridZoom is the zoom under which even the largest blocks are too small to be drawn, so that tiles are drawn alone.
const gridZoom = 0.25

// grid draws the real partition: it asks the survey, in the background, for the tiles that are in sight.
type grid struct {
	shared  *view.Context
	survey  *job.Job
	running bool

	result  *app.Result
	channel int
	tiles   []inspect.Block
	blocks  map[int][]image.Rectangle // by tile; empty for a damaged one
}

func newGrid(shared *view.Context) *grid { return &grid{shared: shared, survey: shared.Jobs.NewJob()} }

func (g *grid) follow(result *app.Result) {
	if result != g.result {
		g.result, g.tiles = result, nil
		g.forget()
	}
}

func (g *grid) forget() {
	g.survey.Cancel()
	g.running, g.blocks = false, map[int][]image.Rectangle{}
}

func (g *grid) paint(c *viewport.Canvas) {
	if !g.shared.Grid || g.result == nil {
		return
	}
	if g.tiles == nil {
		g.tiles, _ = g.result.File.Tiles() // without an index there is no grid
	}
	if channel := min(g.shared.Selection.Channel(), g.result.CodedChannels()-1); channel != g.channel {
		g.channel = channel
		g.forget()
	}
	visible := c.Visible()
	var missing []int
	for i, tile := range g.tiles {
		blocks, known := g.blocks[i]
		switch {
		case !tile.Rect.Overlaps(visible):
			delete(g.blocks, i)
		case c.Zoom < gridZoom || len(blocks) == 0:
			c.GridCell(tile.Rect)
			if !known && c.Zoom >= gridZoom {
				missing = append(missing, i)
			}
		default:
			for _, block := range blocks {
				if block.Overlaps(visible) {
					c.GridCell(block)
				}
			}
		}
	}
	if len(missing) > 0 && !g.running {
		g.fetch(missing)
	}
}

func (g *grid) fetch(tiles []int) {
	const tilesAtOnce = 16 // then the view is asked again what it needs
	survey, places, channel := g.result.Survey, g.tiles, g.channel
	g.running = true
	g.survey.Start(func(task job.Task) {
		found := map[int][]image.Rectangle{}
		for _, i := range tiles[:min(len(tiles), tilesAtOnce)] {
			found[i] = nil
			if task.Err() != nil {
				return
			}
			for block := range survey.BlocksIn(places[i].Rect, channel) {
				found[i] = append(found[i], block.Rect)
			}
		}
		task.Post(func() {
			maps.Copy(g.blocks, found)
			g.running = false
			g.shared.Scene.Refresh()
		})
	})
}
