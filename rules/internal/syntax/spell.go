package syntax

import "strings"

// Nearest returns the known word that word most likely misspells, or "" if none is close.
// Letter case is ignored, and the order of known does not matter.
func Nearest(word string, known []string) string {
	const longest = 64
	letters := []rune(strings.ToLower(word))
	if len(letters) > longest {
		return ""
	}
	// One slip is allowed in three letters, and none in a single letter.
	best, least := "", min((len(letters)+1)/3, 3)
	for _, candidate := range known {
		other := []rune(strings.ToLower(candidate))
		if candidate == word || max(len(other)-len(letters), len(letters)-len(other)) > least {
			continue
		}
		if d := distance(letters, other); d < least || d == least && (best == "" || candidate < best) {
			best, least = candidate, d
		}
	}
	return best
}

// Suggestion returns the end of a message that says what a word may have been meant as, or "".
func Suggestion(word string, known []string) string {
	if hint := powerHint(word); hint != "" {
		return hint
	}
	if nearest := Nearest(word, known); nearest != "" {
		return "; did you mean " + Quote(nearest) + "?"
	}
	return ""
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			row[j+1] = min(old[j]+change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
