package grid

import "strings"

// A dialect says how the fields of a line are parted.
type dialect struct {
	separator rune
	// padded drops the white space before a field, so that several spaces are one separator.
	padded bool
}

// dialects returns the likeliest dialect of a text, and any other that is worth a try. It goes by
// the last line with a digit, since titles come first and may hold anything.
func dialects(text string) (likeliest dialect, others []dialect) {
	last := max(strings.LastIndexAny(text, "0123456789"), 0)
	line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:last], '\n')+1:], "\n")
	line = withoutQuoted(line)
	// White space that only pads a line separates nothing.
	inner := strings.TrimSpace(line)
	switch {
	case strings.Contains(inner, ";"):
		return dialect{';', true}, nil
	case strings.Contains(inner, "|"):
		return dialect{'|', true}, nil
	case strings.Contains(inner, "\t") && !strings.Contains(line, ",\t"):
		return dialect{'\t', false}, nil
	case strings.Contains(inner, ","):
		likeliest = dialect{',', true}
	case strings.Contains(inner, " "):
		likeliest = dialect{' ', true}
	case strings.Contains(line, "\t"):
		return dialect{'\t', false}, nil
	default:
		likeliest = dialect{',', true}
	}
	// What looks like padding may be empty fields.
	switch {
	case strings.Contains(line, "\t"):
		others = append(others, dialect{'\t', false})
	case strings.Contains(line, " ") && !strings.Contains(line, ",") && hasLooseSpace(text):
		others = append(others, dialect{' ', false})
	}
	return likeliest, others
}

func hasLooseSpace(text string) bool {
	return text[0] == ' ' || text[len(text)-1] == ' ' || strings.Contains(text, "  ") || strings.Contains(text, " \n") || strings.Contains(text, "\n ")
}

// withoutQuoted puts a digit for each quoted part of a line.
func withoutQuoted(line string) string {
	var outside strings.Builder
	for i, part := range strings.Split(line, `"`) {
		if i%2 == 0 {
			outside.WriteString(part)
		} else {
			outside.WriteByte('0')
		}
	}
	return outside.String()
}
