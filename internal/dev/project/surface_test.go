package project

import (
	"fmt"
	"go/types"
	"strings"
)

// surface has a line for each thing that another module can use. That includes
// the members of a private type which an exported alias, field or function hands out.
type surface map[string]bool

// add reports whether the line is new.
func (s surface) add(format string, args ...any) bool {
	line := fmt.Sprintf(format, args...)
	had := s[line]
	s[line] = true
	return !had
}

func (s surface) addPackage(pkg *types.Package) {
	s.add("%s: package %s", pkg.Name(), pkg.Path())
	for _, name := range pkg.Scope().Names() {
		object, full := pkg.Scope().Lookup(name), pkg.Name()+"."+name
		if !object.Exported() {
			continue
		}
		switch o := object.(type) {
		case *types.Const:
			s.add("%s: const %s = %s", full, s.spell(o.Type()), o.Val())
		case *types.TypeName:
			s.add("%s: type %s", full, s.spell(o.Type()))
		default:
			s.add("%s: %s", full, s.spell(o.Type()))
		}
	}
}

// spell names a type without its parameters' names, which may change, and adds the module's types that it mentions.
func (s surface) spell(typ types.Type) string {
	switch t := types.Unalias(typ).(type) {
	case *types.Pointer:
		return "*" + s.spell(t.Elem())
	case *types.Slice:
		return "[]" + s.spell(t.Elem())
	case *types.Map:
		return "map[" + s.spell(t.Key()) + "]" + s.spell(t.Elem())
	case *types.Signature:
		parameters := s.spellAll(t.Params())
		if t.Variadic() {
			parameters += "..."
		}
		return strings.TrimSuffix(fmt.Sprintf("func(%s) (%s)", parameters, s.spellAll(t.Results())), " ()")
	case *types.Named:
		if pkg := t.Obj().Pkg(); pkg != nil && strings.HasPrefix(pkg.Path(), module) {
			s.addType(pkg.Name()+"."+t.Obj().Name(), t)
		}
	}
	return types.TypeString(types.Unalias(typ), (*types.Package).Name)
}

func (s surface) spellAll(list *types.Tuple) string {
	var words []string
	for v := range list.Variables() {
		words = append(words, s.spell(v.Type()))
	}
	return strings.Join(words, ", ")
}

func (s surface) addType(name string, t *types.Named) {
	if !s.add("%s: type %[1]s", name) {
		return
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				s.add("%s.%s: field %s", name, field.Name(), strings.TrimSpace(s.spell(field.Type())+" "+fields.Tag(i)))
			}
		}
	} else {
		// An interface is one line, since one more method would break its implementations.
		s.add("%s: is %s", name, s.spell(t.Underlying()))
	}
	for method := range t.Methods() {
		if method.Exported() {
			s.add("%s.%s: method %s", name, method.Name(), strings.TrimPrefix(s.spell(method.Type()), "func"))
		}
	}
}
