package table

import (
	"net/url"
	"path"
	"strings"
)

// links lead from one part of a workbook to others. The standard fixes no part's name, and some writers number them.
type links []struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// partKey is a part's name without what the standard, or Windows, lets writers vary.
func partKey(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:])
}

// linksOf returns the links of a part, or with no name those of the whole file. Each target is a partKey.
func (w *workbook) linksOf(name string) (links, error) {
	folder, file := path.Split(name)
	var list struct {
		All links `xml:"Relationship"`
	}
	err := w.unmarshal(folder+"_rels/"+file+".rels", &list)
	for i, link := range list.All {
		if !strings.HasPrefix(link.Target, "/") {
			link.Target = folder + link.Target
		}
		list.All[i].Target = partKey(link.Target)
	}
	return list.All, err
}

func (w *workbook) mainPart() string {
	const usual = "xl/workbook.xml"
	links, _ := w.linksOf("") // without them, the usual name is tried
	if name := links.partOfType("officeDocument", usual); w.parts[name] != nil {
		return name
	}
	return usual
}

func (l links) partOfType(kind, usual string) string {
	for _, link := range l {
		if path.Base(link.Type) == kind {
			return link.Target
		}
	}
	return usual
}

func (l links) partWithID(id string) string {
	for _, link := range l {
		if link.ID == id {
			return link.Target
		}
	}
	return "the sheet " + id
}
