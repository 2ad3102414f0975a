package yamlfile

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

// Decode fills the struct that into points to, by its json tags. Keys that are
// absent or empty leave their fields as they were; unknown keys are errors.
// Every error is reported, each an *Error on a line of its own.
func Decode(data []byte, into any) error {
	target := reflect.ValueOf(into)
	if target.Kind() != reflect.Pointer || target.IsNil() {
		return fmt.Errorf("cannot decode into %T: a pointer is needed", into)
	}
	root, err := Parse(data)
	if err != nil {
		return err
	}
	var d decoder
	d.fill(target.Elem(), root, "")
	return errors.Join(d.errs...)
}

type decoder struct{ errs []error }

func (d *decoder) fill(v reflect.Value, n *Node, path string) {
	if n.Kind == Null {
		return
	}
	if err := d.set(v, n, path); err != nil {
		d.errs = append(d.errs, n.Errorf("%s: %v", cmp.Or(strings.TrimPrefix(path, "."), "the file"), err))
	}
}

func (d *decoder) set(v reflect.Value, n *Node, path string) (err error) {
	switch to := v.Addr().Interface().(type) {
	case *decimal.Decimal:
		*to, err = n.Decimal()
		return err
	case *time.Duration:
		if *to, err = time.ParseDuration(n.Text); err != nil {
			return fmt.Errorf("%.40q is not a length of time such as 30s, 10m or 2h", n.Text)
		}
		return nil
	case encoding.TextUnmarshaler:
		text, err := n.Scalar()
		if err != nil {
			return err
		}
		return to.UnmarshalText([]byte(text))
	}
	switch v.Kind() {
	case reflect.Pointer:
		// A copy, since the default that it points to may be shared.
		fresh := reflect.New(v.Type().Elem())
		if !v.IsNil() {
			fresh.Elem().Set(v.Elem())
		}
		v.Set(fresh)
		return d.set(fresh.Elem(), n, path)
	case reflect.Struct:
		return d.setStruct(v, n, path)
	case reflect.Map:
		return d.setMap(v, n, path)
	case reflect.Slice, reflect.Array:
		return d.setList(v, n, path)
	}
	return setScalar(v, n)
}

func setScalar(v reflect.Value, n *Node) error {
	switch {
	case v.Kind() == reflect.String:
		text, err := n.Scalar()
		v.SetString(text)
		return err
	case v.Kind() == reflect.Bool:
		yes, err := n.Bool()
		v.SetBool(yes)
		return err
	case v.CanInt():
		i, err := n.Int()
		if v.OverflowInt(int64(i)) {
			return fmt.Errorf("%d is too large", i)
		}
		v.SetInt(int64(i))
		return err
	}
	return fmt.Errorf("a %s cannot be read from YAML", v.Type())
}

var errNotMap = errors.New("expected keys with values, each written as key: value")

func (d *decoder) setStruct(v reflect.Value, n *Node, path string) error {
	if n.Kind != Map {
		return errNotMap
	}
	names, fields := fieldsOf(v)
	for _, pair := range n.Pairs {
		if i := slices.IndexFunc(names, pair.Is); i >= 0 {
			d.fill(fields[i], pair.Value, path+"."+names[i])
		} else {
			d.errs = append(d.errs, pair.Unknown(names))
		}
	}
	return nil
}

// fieldsOf lists a struct's keys, with those of the structs that it embeds.
func fieldsOf(v reflect.Value) (names []string, fields []reflect.Value) {
	for i := range v.NumField() {
		field, value := v.Type().Field(i), v.Field(i)
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" {
			if value.Kind() == reflect.Pointer && value.IsNil() && value.CanSet() {
				value.Set(reflect.New(field.Type.Elem()))
			}
			if inner := reflect.Indirect(value); inner.Kind() == reflect.Struct {
				innerNames, innerFields := fieldsOf(inner)
				names, fields = append(names, innerNames...), append(fields, innerFields...)
				continue
			}
		}
		if field.IsExported() && name != "-" {
			names, fields = append(names, cmp.Or(name, field.Name)), append(fields, value)
		}
	}
	return names, fields
}

func (d *decoder) setMap(v reflect.Value, n *Node, path string) error {
	if n.Kind != Map {
		return errNotMap
	}
	fresh := reflect.MakeMap(v.Type())
	for key, value := range v.Seq2() {
		fresh.SetMapIndex(key, value)
	}
	for _, pair := range n.Pairs {
		if pair.Value.Kind == Null {
			continue
		}
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		d.fill(key, pair.Key, path)
		if preset := fresh.MapIndex(key); preset.IsValid() {
			value.Set(preset)
		}
		d.fill(value, pair.Value, path+"."+pair.Key.Text)
		fresh.SetMapIndex(key, value)
	}
	v.Set(fresh)
	return nil
}

func (d *decoder) setList(v reflect.Value, n *Node, path string) error {
	items := n.Items
	if n.Kind != List {
		items = []*Node{n} // a list of one needs no brackets
	}
	if v.Kind() == reflect.Slice {
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	} else if v.Len() != len(items) {
		return fmt.Errorf("expected a list of %d values, and found %d", v.Len(), len(items))
	}
	for i, item := range items {
		if item.Kind == Null {
			return fmt.Errorf("item %d of the list is empty", i+1)
		}
		d.fill(v.Index(i), item, path)
	}
	return nil
}
