package section

import (
	"fmt"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/macro"
)

func outline(text string) string {
	var b strings.Builder
	for _, s := range Split(macro.Verbatim("f", text)).Sections {
		fmt.Fprintf(&b, "<%s>", s.Name)
		for _, entry := range s.Entries {
			fmt.Fprintf(&b, "%s=%s|", entry.Key.Lower(), strings.Join(strings.Fields(entry.Value.Written()), " "))
		}
	}
	return b.String()
}

func TestSplit(t *testing.T) {
	for text, want := range map[string]string{
		"prose: x [A] k:v w\nK2\n:\n1 [b] [a] k : 2":      "<a>k=v w|k2=1|k=2|<b>",
		"[a] t : 00:00:01:000 x0:5 f : c:\\x":             "<a>t=00:00:01:000|x0=5|f=c:\\x|",
		"[a] rule : {~p:=1; $v := 2;} 1 {t}rule :: 2":     "<a>rule={~p:=1; $v := 2;} 1 {t}|rule=2|",
		"[a] initialValue : [1] k : 2":                    "<a>initialvalue=[1]|k=2|",
		"[a] rule : [1] 5 { t}\n[b]\nrule : {\n[pi] } 1":  "<a>rule=[1] 5 { t}|<b>rule={ [pi] } 1|",
		"[a] rule : 1 1 { t\n[b]\nrule : 2":               "<a>rule=1 1 { t|<b>rule=2|",
		"[a] let : x = [time]\nrule : 1":                  "<a>let=x = [time]|rule=1|",
		"[ a ]\nk :\n[b] some prose\nk : 1\n[2]\nk : [3]": "<a>k=|<b>k=1|<2>k=[3]|",
		"[a]k:1": "<a>k=1|",
	} {
		if got := outline(text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestItems(t *testing.T) {
	got := Items(macro.Verbatim("f", "a( 1, {2 + 3} ) # prose (x\n\"b c\" [1, 2]\n$ more prose\n$v (open"))
	if want := `["a( 1, {2 + 3} )" "\"b c\"" "[1, 2]" "$v" "(open"]`; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func FuzzSplit(f *testing.F) {
	f.Add("[a] k : (1, {2}) 0:0:1 \"x\" [b]\nrule::[1] {t}rule:")
	f.Fuzz(func(t *testing.T, text string) {
		length := 0
		for _, s := range Split(macro.Verbatim("f", strings.ToValidUTF8(text, ""))).Sections {
			for _, entry := range s.Entries {
				length += entry.Key.Len()
				for _, item := range Items(entry.Value) {
					length += item.Len()
					inside, _, _ := Group(item, "()")
					Elements(inside)
				}
			}
		}
		if length > len(text) {
			t.Errorf("got %d bytes of keys and values from %d of text", length, len(text))
		}
	})
}
