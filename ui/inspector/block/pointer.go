package block

import (
	"fmt"
	"image"
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/label"
)

const none = -1

// pointer is the one thing that the user points at, as each stage knows it. It stays until the next is pointed at.
type pointer struct {
	cell  int   // row by row, or none
	lit   []int // the cells that the run or value stands for
	plane int   // the one that lies open

	array, column int
	value         int // in the array, or none

	word  int
	digit int // in the word, or none

	note string // the same in a sentence
}

func (d *diagram) cells() int { return d.Size().X * d.Size().Y }

func (d *diagram) pixelOf(cell int) image.Point {
	size := d.Size()
	return d.Rect.Min.Add(image.Pt(cell%size.X*d.Rect.Dx()/size.X, cell/size.X*d.Rect.Dy()/size.Y))
}

func (d *diagram) arrayOf(content inspect.Content) int {
	return slices.IndexFunc(d.Arrays, func(a inspect.Array) bool { return a.Content == content })
}

// valueOfRun finds a run of the planes in the arrays.
func (d *diagram) valueOfRun(run int) (array, value int) {
	if d.runs[run].Plane != survey.Signs {
		return d.arrayOf(inspect.PlaneRuns), run
	}
	return d.arrayOf(inspect.SignRuns), run - d.firstRunOf(survey.Signs)
}

// runOfValue is the reverse of valueOfRun. It gives none for an array of anything else.
func (d *diagram) runOfValue(array, value int) int {
	switch content := d.Arrays[array].Content; {
	case value == none:
	case content == inspect.PlaneRuns:
		return value
	case content == inspect.SignRuns:
		return value + d.firstRunOf(survey.Signs)
	}
	return none
}

func (d *diagram) firstRunOf(plane int) int {
	return slices.IndexFunc(d.runs, func(r survey.Run) bool { return r.Plane == plane })
}

func (d *diagram) forget() {
	d.cell, d.lit, d.value, d.digit, d.note = none, nil, none, none, ""
	d.light(image.Rectangle{})
}

func (d *diagram) pointAtPlane(plane int) {
	d.forget()
	d.plane = plane
	var runs, ones int
	for _, run := range d.runs {
		if run.Plane == plane {
			runs++
			if run.One {
				ones += run.Length
			}
		}
	}
	d.note = fmt.Sprintf(lang.L("%s · ones: %d of %d · runs: %d"), label.Plane(plane), ones, d.cells(), runs)
}

func (d *diagram) pointAtColumn(array, column int) {
	d.forget()
	d.array, d.column = array, column
	for i := range d.columnScrolls {
		if i == array || !d.Transform { // L and C have the same runs in the same places
			d.columnScrolls[i].Reveal(column)
		}
	}
	if a := d.Arrays[array]; column < len(a.Words) {
		d.note = fmt.Sprintf(lang.L("Word %d of %d is %d, at bit %d of the file"),
			column+1, len(a.Words), a.Words[column], a.Offset+int64(column*a.WordBits))
	}
}

func (d *diagram) pointAtValue(array, value int) {
	a := d.Arrays[array]
	d.pointAtColumn(array, value/a.Rows)
	d.value = value
	what := fmt.Sprintf("%s: %d", d.arrayName(a), a.Values[value])
	if index := d.runOfValue(array, value); index != none {
		run := d.runs[index]
		d.plane, d.lit = run.Plane, d.Scan()[run.Start:][:run.Length]
		what = fmt.Sprintf(lang.L("%s · a run of zeros, %d long"), label.Plane(run.Plane), run.Length)
		if run.One {
			what = fmt.Sprintf(lang.L("%s · a run of ones, %d long"), label.Plane(run.Plane), run.Length)
		}
	} else if value < len(a.Places) {
		d.light(a.Places[value])
		place := a.Places[value].Intersect(d.Rect).Sub(d.Rect.Min)
		for i := range place.Dx() * place.Dy() {
			d.lit = append(d.lit, (place.Min.Y+i/place.Dx())*d.Rect.Dx()+place.Min.X+i%place.Dx())
		}
	}
	d.note = fmt.Sprintf(lang.L("%s · digit %d in row %d"), what, a.Values[value]-a.Bias, value%a.Rows+1) + " · " + d.note
}

func (d *diagram) pointAtDigit(word, digit int) {
	d.forget()
	d.word, d.digit = word, digit
	d.wordScroll.Reveal(word)
	d.digitScroll.Reveal(digit)
	it := d.Words[word].Digits[digit]
	if it.Own {
		d.cell = it.Cell
	}
	answer, share := 0, it.ZeroShare
	if it.One {
		answer, share = 1, 1-share
	}
	d.note = fmt.Sprintf(lang.L("%s · the answer %d had a chance of %.1f%%, so it cost %.2f bits"),
		d.digitName(it), answer, 100*share, it.Bits)
}

// pointAtCell follows a coefficient or pixel to its first digit, or to the run or value that holds it.
func (d *diagram) pointAtCell(cell int) {
	d.forget()
	at := d.pixelOf(cell)
	if own := d.ownDigits(); len(own) > 0 {
		if i := slices.IndexFunc(own, func(p digitPlace) bool { return d.Words[p.word].Digits[p.digit].Cell == cell }); i != none {
			d.pointAtDigit(own[i].word, own[i].digit)
		}
		d.note = ""
	} else if len(d.runs) > 0 && len(d.Arrays) > 0 {
		step := slices.Index(d.Scan(), cell)
		d.pointAtValue(d.valueOfRun(slices.IndexFunc(d.runs, func(r survey.Run) bool { return r.Plane == d.plane && r.Start+r.Length > step })))
	} else if len(d.Arrays) > 0 {
		if value := slices.IndexFunc(d.Arrays[d.array].Places, at.In); value != none {
			d.pointAtValue(d.array, value)
		}
	}
	d.cell = cell

	what := d.pixelText(at)
	switch {
	case d.Transform:
		what = d.coefficientText(cell)
	case d.Coefficients != nil:
		what += " · " + fmt.Sprintf(lang.L("changed by %d"), d.Coefficients[cell])
	}
	if d.Transform && d.CellBits == nil && cell == 0 {
		d.note = differenceNote()
	}
	if d.CellBits != nil {
		what += " · " + fmt.Sprintf(lang.L("cost %.2f bits"), d.CellBits[cell])
	}
	if d.note != "" {
		what += " · " + d.note
	}
	d.note = what
}

type digitPlace struct{ word, digit int }

func (d *diagram) ownDigits() (places []digitPlace) {
	for w, word := range d.Words {
		for i, digit := range word.Digits {
			if digit.Own {
				places = append(places, digitPlace{w, i})
			}
		}
	}
	return places
}

// step points at the next or the previous digit or value, in the order of the file.
func (d *diagram) step(by int) {
	if d.page == decodingPage {
		d.goToStep(d.decodingStep + by)
		return
	}
	places, now, point := d.ownDigits(), digitPlace{d.word, d.digit}, d.pointAtDigit
	if len(d.Arrays) > 0 {
		now, point = digitPlace{d.array, d.value}, d.pointAtValue
		for array, a := range d.Arrays {
			for value := range a.Values {
				places = append(places, digitPlace{array, value})
			}
		}
	}
	if len(places) == 0 {
		return
	}
	next := places[0]
	if i := slices.Index(places, now); i != none {
		next = places[(i+by+len(places))%len(places)]
	}
	point(next.word, next.digit)
}
