package syntax

import (
	"slices"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/rules/internal/function"
)

func TestOtherLanguagesSpellingsGetOurs(t *testing.T) {
	for text, want := range map[string]string{
		"if(1 == 1, 1, 0)": `one "=" compares`, "if(t && t, 1, 0)": `"and"`, "if(t || t, 1, 0)": `"or"`,
		"if(!t, 1, 0)": `"not"`, "if(1 <> 2, 1, 0)": `"!="`, "2 ^ 3": "power(a, b)", "2 ** 3": "power(a, b)",
		"5 mod 2": "remainder(a, b)", "100ms": "milliseconds", "floor(2.5)": `"trunc"`, "if(True, 1, 0)": `"t"`,
	} {
		_, diagnostics := ParseConstant([]Fragment{{Text: text}}, Options{})
		if len(diagnostics) == 0 || !strings.Contains(diagnostics[0].Message, want) {
			t.Errorf("%s: got %v, want %s", text, diagnostics, want)
		}
	}
}

func TestForeignNamesLeadToOurs(t *testing.T) {
	for foreign, ours := range foreignNames {
		_, constant := function.Constant(ours)
		if slices.Contains(builtInNames, foreign) || !constant && ours != "?" && !slices.Contains(builtInNames, strings.ToLower(ours)) {
			t.Errorf("%s leads to %s: want a name that we lack, and one that we have", foreign, ours)
		}
	}
}
