// Command describe prints, as JSON, what go/types knows about the files of a standard package.
package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/build"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"path/filepath"
)

// A fact is about one expression. Files hold them by "start:end", in bytes.
type fact struct {
	Kind     string   `json:"kind,omitempty"`
	Declared string   `json:"declared,omitempty"`
	Number   *float64 `json:"number,omitempty"`
}

func main() {
	build.Default.CgoEnabled = false
	found, err := build.Import(os.Args[1], "", 0)
	check(err)
	fset := token.NewFileSet()
	var files []*ast.File
	for _, name := range found.GoFiles {
		file, err := parser.ParseFile(fset, filepath.Join(found.Dir, name), nil, 0)
		check(err)
		files = append(files, file)
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: importer.ForCompiler(fset, "gc", nil)}
	pkg, err := config.Check(found.ImportPath, fset, files, info)
	check(err)

	facts := map[string]map[string]fact{}
	for _, file := range files {
		facts[fset.File(file.Pos()).Name()] = map[string]fact{}
	}
	for expr, known := range info.Types {
		// The checker makes up a literal 1 for x++, in the place of x.
		if _, isLiteral := expr.(*ast.BasicLit); isLiteral || !known.IsValue() {
			continue
		}
		f := fact{Kind: fmt.Sprintf("%T", known.Type.Underlying())[len("*types."):]}
		if _, isParameter := known.Type.(*types.TypeParam); isParameter {
			f.Kind = ""
		}
		if ident, ok := expr.(*ast.Ident); ok && info.Uses[ident] != nil && info.Uses[ident].Pkg() == pkg {
			at := fset.PositionFor(info.Uses[ident].Pos(), false)
			f.Declared = fmt.Sprintf("%s:%d", at.Filename, at.Line)
		}
		if known.Value != nil && known.Value.Kind() == constant.Int {
			number, _ := constant.Float64Val(known.Value)
			f.Number = &number
		}
		file := fset.File(expr.Pos())
		if own := facts[file.Name()]; own != nil {
			own[fmt.Sprintf("%d:%d", file.Offset(expr.Pos()), file.Offset(expr.End()))] = f
		}
	}
	check(json.NewEncoder(os.Stdout).Encode(facts))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
