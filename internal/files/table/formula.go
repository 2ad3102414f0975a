package table

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"strconv"
	"strings"
)

// Programs that write formulas without calculating them store no result, or else 0.
// LibreOffice keeps such a 0 when it saves the workbook again. So a formula's 0 is refused if the workbook
// asks to be calculated when opened, as XlsxWriter's do, and believed if Excel saved it. From any other program
// it is believed if the formula is plain arithmetic that comes to 0, or else if another formula of the sheet
// has a result other than 0.

// UncalculatedFault is a row's Fault when one of its formulas has no result.
const UncalculatedFault = "a formula was never calculated: open the workbook in a spreadsheet, recalculate it " +
	"(in LibreOffice, Ctrl+Shift+F9) and save it, or put values in place of the formulas"

// noResult stands for such a formula, so that it is still refused in a file of bad rows.
const noResult = "#N/A"

// calculation is what a workbook says of its formulas' results.
type calculation struct {
	Engine    string `xml:"calcId,attr"`
	OnLoad    bool   `xml:"fullCalcOnLoad,attr"`
	OnSave    *bool  `xml:"calcOnSave,attr"`
	Completed *bool  `xml:"calcCompleted,attr"`
}

func (c calculation) pending() bool {
	return c.OnLoad || c.OnSave != nil && !*c.OnSave || c.Completed != nil && !*c.Completed
}

// placeholder reports whether the cell's result is one that may stand for none.
func (c *rawCell) placeholder() bool {
	text := strings.TrimSpace(string(c.value))
	n, err := strconv.ParseFloat(text, 64)
	return text == "" || err == nil && n == 0
}

// calculated reports whether the result stored with a formula can be believed.
func (s *worksheet) calculated(c *rawCell) bool {
	switch {
	case !c.hasValue, len(c.value) == 0 && c.kind != "str" && c.kind != "inlineStr":
		return false
	case !c.placeholder(), strings.EqualFold(string(c.formula), "FALSE()"): // as LibreOffice writes a plain no
		return true
	case s.calculation.pending():
		return false
	case s.calculation.Engine != "", c.kind == "str" || c.kind == "b":
		return true
	}
	expression, _ := parser.ParseExpr(string(c.formula)) // what is not plain arithmetic has no value here
	if value := arithmetic(expression); value.Kind() != constant.Unknown {
		return constant.Sign(value) == 0
	}
	return s.hasResults()
}

// findResult reports whether some formula of the sheet has a result that is no placeholder.
func (s *worksheet) findResult() bool {
	part, err := s.open(s.part, maxSheetSize)
	if err != nil {
		return false
	}
	defer part.Close()
	var c rawCell
	for x := newXMLStream(part); x.next(); {
		if x.opens("c") {
			if c.read(x); c.hasFormula && c.kind != "b" && !c.placeholder() {
				return true
			}
		}
	}
	return false
}

// arithmetic returns the value of a formula made only of numbers, brackets and + - * /.
func arithmetic(e ast.Expr) constant.Value {
	switch e := e.(type) {
	case *ast.BasicLit:
		if e.Kind == token.INT || e.Kind == token.FLOAT {
			return constant.MakeFromLiteral(e.Value, token.FLOAT, 0)
		}
	case *ast.ParenExpr:
		return arithmetic(e.X)
	case *ast.BinaryExpr:
		if x, y := arithmetic(e.X), arithmetic(e.Y); e.Op == token.ADD || e.Op == token.SUB || e.Op == token.MUL || e.Op == token.QUO && constant.Sign(y) != 0 {
			return constant.BinaryOp(x, e.Op, y)
		}
	}
	return constant.MakeUnknown()
}
