// Package xmp finds the properties of an XMP packet and edits them where they stand, so that all else keeps its bytes.
package xmp

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
)

const rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

// Property is a named value, written as an element or as an attribute.
type Property struct {
	Space, Prefix, Name string
	Values              []string  // several for a list; none for a structure
	Owner               *Property // the structure that it is a field of, or nil

	whole, value span
}

// Bytes is the room that the property takes.
func (p *Property) Bytes() int { return p.whole.to - p.whole.from }

// Value returns the first of Values, or "".
func (p *Property) Value() string { return cmp.Or(p.Values...) }

type span struct{ from, to int }

type edit struct {
	span
	text string
}

// Packet is a parsed packet with the edits made so far.
type Packet struct {
	Properties []*Property // each before its fields

	data         []byte
	descriptions span // all that rdf:RDF holds
	spaces       map[string]string
	edits        []edit
}

// element is an open tag.
type element struct {
	spaces   map[string]string // by prefix
	owner    *Property         // its own property, or else the nearest around it
	property bool
	root     bool
	inRoot   bool
}

var attribute = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')`) })

// Parse reads a packet in UTF-8, which the result shares.
func Parse(data []byte) (*Packet, error) {
	const deepest, mostProperties = 64, 1 << 18
	p := &Packet{data: data}
	decoder := xml.NewDecoder(bytes.NewReader(data[:bytes.LastIndexByte(data, '>')+1])) // writers pad with zeros
	for open := []element{{}}; len(open) <= deepest && len(p.Properties) <= mostProperties; {
		from := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) && len(open) == 1 && p.descriptions.to > 0 {
			return p, nil
		} else if err != nil {
			return nil, err
		}
		at, inner := span{from, int(decoder.InputOffset())}, open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			open = append(open, p.enter(inner, token, at))
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" && inner.owner != nil {
				inner.owner.Values, inner.owner.value = append(inner.owner.Values, text), at
			}
		case xml.EndElement:
			switch {
			case len(open) == 1:
				return nil, errors.New("a tag is closed twice")
			case inner.property:
				inner.owner.whole.to = at.to
			case inner.root:
				p.descriptions.to = at.from
			}
			open = open[:len(open)-1]
		}
	}
	return nil, errors.New("the packet is too intricate")
}

func (p *Packet) enter(outer element, tag xml.StartElement, at span) element {
	e := element{spaces: outer.spaces, owner: outer.owner, inRoot: outer.inRoot || outer.root}
	if slices.ContainsFunc(tag.Attr, func(a xml.Attr) bool { return a.Name.Space == "xmlns" || a.Name.Local == "xmlns" }) {
		e.spaces = map[string]string{}
		maps.Copy(e.spaces, outer.spaces)
	}
	for _, a := range tag.Attr {
		if a.Name.Space == "xmlns" {
			e.spaces[a.Name.Local] = a.Value
		} else if a.Name == (xml.Name{Local: "xmlns"}) {
			e.spaces[""] = a.Value
		}
	}
	add := func(name xml.Name, whole span) *Property {
		property := &Property{Space: e.spaces[name.Space], Prefix: name.Space, Name: name.Local, Owner: e.owner, whole: whole}
		p.Properties = append(p.Properties, property)
		return property
	}
	switch isRDF := e.spaces[tag.Name.Space] == rdf; {
	case !e.inRoot:
		if e.root = isRDF && tag.Name.Local == "RDF"; e.root {
			p.descriptions.from, p.spaces = at.to, e.spaces
		}
		return e
	case !isRDF:
		e.owner, e.property = add(tag.Name, at), true
	}
	for i, found := range attribute().FindAllSubmatchIndex(p.data[at.from:at.to], len(tag.Attr)) {
		if a := tag.Attr[i]; !slices.Contains([]string{"", "xml", "xmlns"}, a.Name.Space) && e.spaces[a.Name.Space] != rdf {
			property := add(a.Name, span{at.from + found[0], at.from + found[1]})
			property.Values, property.value = []string{a.Value}, span{at.from + found[4] + 1, at.from + found[5] - 1}
		}
	}
	return e
}

// Remove takes out the properties that match, with their fields, and reports whether there were any.
func (p *Packet) Remove(matches func(*Property) bool) bool {
	before := len(p.edits)
	for _, property := range p.Properties {
		if matches(property) {
			p.edits = append(p.edits, edit{span: property.whole})
		}
	}
	return len(p.edits) > before
}

// Set replaces the value of a property that has exactly one.
func (p *Packet) Set(property *Property, value string) {
	if len(property.Values) == 1 {
		p.edits = append(p.edits, edit{property.value, escape(value)})
	}
}

// Add appends a simple property.
func (p *Packet) Add(space, prefix, name, value string) {
	p.append(`<rdf:Description xmlns:rdf="` + rdf + `" rdf:about="" xmlns:` + prefix + `="` + space + `" ` +
		prefix + ":" + name + `="` + escape(value) + `"/>`)
}

// Join appends the properties of another packet.
func (p *Packet) Join(other *Packet) {
	// Prefixes that the other declares at its root have to be declared at ours.
	for _, prefix := range slices.Sorted(maps.Keys(other.spaces)) {
		if _, declared := p.spaces[prefix]; !declared && prefix != "" {
			end := p.descriptions.from - len(">")
			p.edits = append(p.edits, edit{span{end, end}, " xmlns:" + prefix + `="` + escape(other.spaces[prefix]) + `"`})
		}
	}
	p.append(string(other.data[other.descriptions.from:other.descriptions.to]))
}

func (p *Packet) append(descriptions string) {
	p.edits = append(p.edits, edit{span{p.descriptions.to, p.descriptions.to}, descriptions})
}

// Bytes returns the packet with its edits.
func (p *Packet) Bytes() []byte {
	slices.SortStableFunc(p.edits, func(a, b edit) int { return cmp.Or(a.from-b.from, b.to-a.to) })
	var out []byte
	at := 0
	for _, e := range p.edits {
		if e.from >= at { // or else it lies in what was removed
			out, at = append(append(out, p.data[at:e.from]...), e.text...), e.to
		}
	}
	return append(out, p.data[at:]...)
}

func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder cannot fail
	return out.String()
}
