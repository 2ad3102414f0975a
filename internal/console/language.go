package console

import (
	"embed"
	"fmt"
	"html/template"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"

	tags "golang.org/x/text/language"
)

//go:embed pages static texts
var files embed.FS

// language is the console in Italian or in English.
type language struct {
	code  string
	texts map[string]string
	pages map[string]*template.Template
}

// loadLanguages parses the pages once, for all consoles: a language never changes.
var loadLanguages = sync.OnceValues(parseLanguages)

func parseLanguages() (map[string]*language, error) {
	it, en := &language{code: "it", texts: map[string]string{}}, &language{code: "en", texts: map[string]string{}}
	table, err := textTable()
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(table) {
		if cells := strings.Split(strings.TrimSpace(line), " | "); len(cells) > 1 && line[0] != '#' {
			en.texts[cells[0]], it.texts[cells[0]] = cells[len(cells)-2], cells[len(cells)-1]
		}
	}
	for _, l := range []*language{it, en} {
		if err := l.parsePages(); err != nil {
			return nil, err
		}
	}
	return map[string]*language{it.code: it, en.code: en}, nil
}

// textTable joins the files of texts, of which each part of the console has one.
func textTable() (string, error) {
	names, err := fs.Glob(files, "texts/*.txt")
	var table []byte
	for i := 0; i < len(names) && err == nil; i++ {
		var part []byte
		part, err = files.ReadFile(names[i])
		table = append(table, part...)
	}
	return string(table), err
}

func (l *language) parsePages() error {
	names, err := fs.Glob(files, "pages/*.html")
	l.pages = map[string]*template.Template{}
	for i := 0; i < len(names) && err == nil; i++ {
		name := strings.TrimSuffix(path.Base(names[i]), ".html")
		l.pages[name], err = template.New(name).Funcs(l.functions()).ParseFS(files, "pages/*.tmpl", names[i])
	}
	return err
}

// t translates a text, and fills in its values.
func (l *language) t(text string, args ...any) string {
	if translated, ok := l.texts[text]; ok {
		text = translated
	}
	if len(args) == 0 {
		return text
	}
	return fmt.Sprintf(text, args...)
}

// word words one of the engine's codes. One that has no text is shown as it is.
func (l *language) word(kind string, code any) string { return l.wordOr(kind, code, plain(code)) }

func (l *language) wordOr(kind string, code any, otherwise string) string {
	if text, ok := l.texts[kind+"."+plain(code)]; ok {
		return text
	}
	return otherwise
}

var spoken = tags.NewMatcher([]tags.Tag{tags.Italian, tags.English})

// chooseLanguage takes the one just asked for, else the one asked for before, else the browser's.
func (v *visit) chooseLanguage() {
	if v.lang = v.languages[v.r.URL.Query().Get("lang")]; v.lang != nil {
		v.setCookie(languageCookie, v.lang.code, 365*24*60*60)
	} else if v.lang = v.languages[v.cookie(languageCookie)]; v.lang == nil {
		_, best := tags.MatchStrings(spoken, v.r.Header.Get("Accept-Language"))
		v.lang = v.languages[[]string{"it", "en"}[best]]
	}
}

func (v *visit) stylesheet() error { return v.static("static/console.css") }
func (v *visit) icon() error       { return v.static("static/icon.svg") }

func (v *visit) static(name string) error {
	http.ServeFileFS(v.out, v.r, files, name)
	return nil
}
