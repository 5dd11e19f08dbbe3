package syntax

// foreignNames gives our name for what other languages call otherwise.
var foreignNames = map[string]string{
	"true": "t", "false": "f", "nan": "?", "undefined": "?", "infinity": "inf",
	"pow": "power", "floor": "trunc", "ceil": "truncUpper", "ceiling": "truncUpper",
	"mod": "remainder", "fmod": "remainder", "rem": "remainder", "fabs": "abs", "sgn": "sign",
	"log10": "log", "hypot": "rectToPolar_r", "factorial": "fact", "isnan": "isUndefined",
	"rand": "random", "gauss": "normal", "count": "stateCount", "now": "time",
}

// foreignHint ends the message about a token that other languages would have taken there, or is "".
func foreignHint(previous, unexpected token) string {
	switch text := unexpected.text; {
	case text == "&":
		return `; write "and"`
	case text == "|":
		return `; write "or"`
	case text == "^", text == "*" && previous.text == "*":
		return "; write power(a, b)"
	case text == "=" && previous.text == "=":
		return `; one "=" compares`
	case text == ">" && previous.text == "<":
		return `; write "!="`
	case text == "!":
		return `; "not" negates a condition`
	case text == "mod":
		return "; write remainder(a, b)"
	case previous.kind == numberToken && (text == "ms" || text == "s" || text == "us"):
		return "; a rule's times are in milliseconds, and have no unit"
	}
	return ""
}
