package modelfile

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// lines joins n copies of a line, in which <i> counts from 0 and <j> from 1.
func lines(n int, line string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(strings.ReplaceAll(line, "<i>", fmt.Sprint(i)), "<j>", fmt.Sprint(i+1)) + "\n")
	}
	return b.String()
}

func TestLimits(t *testing.T) {
	const lastSpace = "type : cell dim : (1,1) delay : transport border : wrapped neighbors : (0,0) initialValue : 0 "
	macros := func(n int, body string) files {
		return files{
			"m.ma": "#include(i)\n#macro(m0)",
			"i":    lines(n, "#BeginMacro(m<i>)\n"+body+"\n#EndMacro") + fmt.Sprintf("#BeginMacro(m%d)\n#EndMacro", n),
		}
	}
	nested := func(n int, links string) files {
		return files{"m.ma": "[top] components : n0 in : i out : o link : i i@n0 o@n0 o\n" +
			lines(n, "[n<i>] components : n<j> in : i out : o link : "+links) + fmt.Sprintf("[n%d] in : i out : o link : i o ", n) + lastSpace}
	}
	space := func(keys string) files { return files{"m.ma": oneSpace("", keys)} }
	for _, c := range []struct {
		limit string
		files files
	}{
		{"macro nesting", macros(150, "#macro(m<j>)")},
		{"macro expansion", macros(90, "#macro(m<j>) #macro(m<j>)")},
		{"includes", files{"m.ma": lines(1001, "#include(i)"), "i": ""}},
		{"nesting", nested(150, "i i@n<j>")},
		{"links", nested(90, "i i@n<j> i i@n<j> o@n<j> o")},
		{"the length of a link", files{"m.ma": oneSpace("in : i out : o link : i i0@c o6000@c o\n"+lines(6000, "link : o<i>@c i<j>@c"),
			lines(6001, "in : i<i> out : o<i> link : i<i> o<i>"))}},
		{"cells", space("dim : (2147483647,2147483647,2147483647,4)")},
		{"dimensions", space("dim : (1" + strings.Repeat(",1", 16) + ")")},
		{"neighbours", space("neighborhood : euclidean 1e300")},
		{"neighborPorts", space(lines(1001, "neighborPorts : p<i>"))},
		{"a tuple", space("initialValue : [1" + strings.Repeat(",1", 1024) + "]")},
		{"parameters", files{"m.ma": oneSpace(lines(1001, "parameter : p<i> = 1"), "")}},
		{"time", files{"m.ma": oneSpace("stopTime : 1e13", "")}},
		{"time", space("stimulus : 1s 1 (0,0) every 1h times 1e7")},
		{"else", files{"m.ma": oneSpace("", "portInTransition : p@c(0,0) e0") + lines(150, "[e<i>] rule : 1 1 { t } else : e<j>")}},
	} {
		m, report := c.files.load(Options{})
		if want := "(the limit on " + c.limit + ")"; m != nil || !strings.Contains(report.Err().Error(), want) {
			t.Errorf("got %.300v, want %s", report.Err(), want)
		}
	}
	// Links that double at each level cost nothing if they lead nowhere, and much nesting is fine.
	expect(t, "dead ends", len(nested(90, "i i@n<j> i i@n<j>").mustLoad(t).Links), "0")
	expect(t, "doubling", len(nested(10, "i i@n<j> i i@n<j> o@n<j> o").mustLoad(t).Links), "1024")
}

func TestLargeSpaceCostsNothingPerCell(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	s := loadSpace(t, "", "dim : (100000,100000)  zone : r { (0,0)..(99999,5000) }  initialCellsValue : v", files{"v": "(99999,99999) = 1"})
	_, report := files{"m.ma": oneSpace("", "dim : (100000,100000)  initialMapValue : v"), "v": "1\n"}.load(Options{})
	runtime.ReadMemStats(&after)
	expect(t, "last cell", s.PortValues[0].Cells, "[{9999999999 1}]")
	if report.Err() == nil || after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("got %v after %d bytes, want a short map refused within 1 MiB", report.Err(), after.TotalAlloc-before.TotalAlloc)
	}
}
