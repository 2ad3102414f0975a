package release

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

const namesFile = "go-names.txt"

var (
	record = flag.String("record", "", "first write "+namesFile+" from the release's source in this `folder`")
	public = []string{"billing", "indices", "store", "tariffs", "templates"}
)

// TestReleasedGoNamesStay covers the JSON of documents too, since each field is listed with its tag.
func TestReleasedGoNamesStay(t *testing.T) {
	if *record != "" {
		lines := describe(load(t, *record), func(string) bool { return true })
		fixture.Check(t, os.WriteFile(fixture.Testdata("released", namesFile), []byte(strings.Join(lines, "\n")+"\n"), 0o600))
	}
	sources(t) // go test repeats a cached result unless the test itself has read the files that changed
	released := map[string]bool{}
	for _, line := range fixture.ReleasedList(t, namesFile) {
		name, _, _ := strings.Cut(line, " ")
		released[name] = true
	}
	fixture.KeepsReleased(t, namesFile, describe(load(t, root), func(name string) bool { return released[name] }))
}

// load reads the public packages from the compiler's output, which is in the build cache already.
func load(t *testing.T, dir string) (packages []*types.Package) {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}")
	for _, name := range public {
		list.Args = append(list.Args, module+name)
	}
	list.Dir, list.Stderr = dir, os.Stderr
	out, err := list.Output()
	fixture.Check(t, err)
	compiled := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	from := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, name := range public {
		p, err := from.Import(module + name)
		fixture.Check(t, err)
		packages = append(packages, p)
	}
	return packages
}

// description has a line for each thing that another module can use. A type goes by its released name
// wherever it is declared today, so one that moves and leaves an alias gives the same lines.
type description struct {
	names map[*types.TypeName]string
	lines []string
}

func describe(packages []*types.Package, released func(name string) bool) []string {
	d, objects := &description{names: map[*types.TypeName]string{}}, map[string]types.Object{}
	for _, p := range packages {
		for _, short := range p.Scope().Names() {
			name, object := p.Name()+"."+short, p.Scope().Lookup(short)
			if !object.Exported() || !released(name) {
				continue
			}
			objects[name] = object
			_, isType := object.(*types.TypeName)
			if named, ok := types.Unalias(object.Type()).(*types.Named); ok && isType && d.names[named.Obj()] == "" {
				d.names[named.Obj()] = name
			}
		}
	}
	for name, object := range objects {
		switch object := object.(type) {
		case *types.Const:
			d.add("%s const %s = %s", name, d.spell(object.Type()), object.Val().ExactString())
		case *types.Var:
			d.add("%s var %s", name, d.spell(object.Type()))
		case *types.Func:
			d.add("%s %s", name, d.spell(object.Type()))
		case *types.TypeName:
			d.addType(name, types.Unalias(object.Type()))
		}
	}
	slices.Sort(d.lines)
	return slices.Compact(d.lines)
}

func (d *description) add(format string, args ...any) {
	d.lines = append(d.lines, strings.TrimSpace(fmt.Sprintf(format, args...)))
}

func (d *description) addType(name string, t types.Type) {
	if fields, ok := t.Underlying().(*types.Struct); ok {
		d.add("%s type struct", name)
		d.addFields(name, fields)
	} else {
		d.add("%s type %s", name, d.spell(t.Underlying()))
	}
	onValues := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if m := method.Obj(); m.Exported() && onValues.Lookup(nil, m.Name()) != nil {
			d.add("%s.%s method %s", name, m.Name(), d.spell(m.Type()))
		} else if m.Exported() {
			d.add("%s.%s pointer method %s", name, m.Name(), d.spell(m.Type()))
		}
	}
}

func (d *description) addFields(owner string, fields *types.Struct) {
	for i := range fields.NumFields() {
		field := fields.Field(i)
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		if field.Exported() {
			d.add("%s.%s field %s %s", owner, field.Name(), d.spell(field.Type()), jsonTag(fields.Tag(i)))
		}
		if field.Embedded() && isStruct {
			d.addFields(owner, inner)
		}
	}
}

func jsonTag(tag string) string {
	if value, ok := reflect.StructTag(tag).Lookup("json"); ok {
		return "json:" + value
	}
	return ""
}

// spell writes a type without the names of parameters, and through its aliases.
func (d *description) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if t.TypeArgs().Len() > 0 {
			return d.nameOf(t.Origin()) + "[" + d.spellAll(slices.Collect(t.TypeArgs().Types())) + "]"
		}
		return d.nameOf(t)
	case *types.Pointer:
		return "*" + d.spell(t.Elem())
	case *types.Slice:
		return "[]" + d.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.spell(t.Elem()))
	case *types.Map:
		return "map[" + d.spell(t.Key()) + "]" + d.spell(t.Elem())
	case *types.Signature:
		parameters := d.spellAll(typesOf(t.Params()))
		if t.Variadic() {
			parameters += "..."
		}
		return strings.TrimSuffix("func("+parameters+") ("+d.spellAll(typesOf(t.Results()))+")", " ()")
	case *types.Struct:
		var fields []string
		for i := range t.NumFields() {
			fields = append(fields, strings.TrimSpace(t.Field(i).Name()+" "+d.spell(t.Field(i).Type())+" "+jsonTag(t.Tag(i))))
		}
		return "struct{" + strings.Join(fields, "; ") + "}"
	case *types.Interface: // whole, since a new method breaks those who implement it
		var methods []string
		for method := range t.Methods() {
			methods = append(methods, method.Name()+" "+d.spell(method.Type()))
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	default:
		return t.String()
	}
}

func (d *description) spellAll(all []types.Type) string {
	spelt := make([]string, len(all))
	for i, t := range all {
		spelt[i] = d.spell(t)
	}
	return strings.Join(spelt, ", ")
}

func typesOf(tuple *types.Tuple) (all []types.Type) {
	for v := range tuple.Variables() {
		all = append(all, v.Type())
	}
	return all
}

// nameOf also describes a type of this module that has no released name, such as Day: its values are handed out all the same.
func (d *description) nameOf(t *types.Named) string {
	object := t.Obj()
	switch {
	case d.names[object] != "":
	case object.Pkg() == nil:
		return object.Name()
	case !strings.HasPrefix(object.Pkg().Path(), module):
		return path.Base(object.Pkg().Path()) + "." + object.Name()
	default:
		d.names[object] = object.Name()
		d.addType(object.Name(), t)
	}
	return d.names[object]
}
