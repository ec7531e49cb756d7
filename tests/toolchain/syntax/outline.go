// Command outline describes Go files as go/parser sees them, with offsets in UTF-16 units.
// It reads paths from standard input and prints a digest of each outline, or with -full the outline itself.
package main

import (
	"bufio"
	"bytes"
	"crypto/md5"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"log"
	"os"
	"reflect"
	"unicode/utf16"
)

func main() {
	full := flag.Bool("full", false, "print outlines, and not their digests")
	flag.Parse()
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		if text := outline(paths.Text()); *full {
			os.Stdout.Write(text)
		} else {
			fmt.Printf("%x\n", md5.Sum(text))
		}
	}
}

func outline(path string) []byte {
	source, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return []byte("syntax error\n")
	}

	offsets := make([]int, len(source)+1)
	units := 0
	for i, r := range string(source) {
		offsets[i] = units
		units += utf16.RuneLen(r)
	}
	offsets[len(source)] = units
	at := func(pos token.Pos) int { return offsets[pos-file.FileStart] }

	var out bytes.Buffer
	ast.Inspect(file, func(node ast.Node) bool {
		switch node.(type) {
		case nil, *ast.CommentGroup:
			return false
		case *ast.File:
			return true
		}
		fmt.Fprintln(&out, reflect.TypeOf(node).Elem().Name()+detail(node), at(node.Pos()), at(node.End()))
		return true
	})
	for _, group := range file.Comments {
		for _, comment := range group.List {
			fmt.Fprintln(&out, "Comment", at(comment.Pos()))
		}
	}
	return out.Bytes()
}

func detail(node ast.Node) string {
	switch node := node.(type) {
	case *ast.Ident:
		return ":" + node.Name
	case *ast.BasicLit:
		return ":" + node.Kind.String()
	case *ast.UnaryExpr:
		return ":" + node.Op.String()
	case *ast.BinaryExpr:
		return ":" + node.Op.String()
	case *ast.AssignStmt:
		return ":" + node.Tok.String()
	case *ast.ChanType:
		return ":" + [...]string{ast.SEND: "send", ast.RECV: "recv", ast.SEND | ast.RECV: "both"}[node.Dir]
	}
	return ""
}
