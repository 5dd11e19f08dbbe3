package modelfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func BenchmarkLoad(b *testing.B) {
	join := func(n int, line func(i int) string) string {
		var text strings.Builder
		for i := range n {
			text.WriteString(line(i))
		}
		return text.String()
	}
	for _, c := range []struct{ name, keys, data string }{
		{"small", "dim : (20,20)", ""},
		{"huge", "dim : (10000,10000)", ""},
		{"map", "dim : (1024,1024) initialMapValue : data", join(1<<20, func(i int) string { return fmt.Sprintln(i * i % 970) })},
		{"decimals", "dim : (1024,1024) initialMapValue : data", join(1<<20, func(i int) string { return fmt.Sprintf("%.3f\r\n", float64(i%970)/7) })},
		{"val", "dim : (256,2048) initialCellsValue : data", join(1<<16, func(i int) string { return fmt.Sprintf("(%d,%d) = 0.8\n", i/256, i%256) })},
	} {
		b.Run(c.name, func(b *testing.B) {
			dir := b.TempDir()
			model := "[top] components : c [c] type : cell delay : transport border : wrapped neighborhood : moore 1 initialValue : 0 localTransition : r " +
				c.keys + "\n[r] rule : 1 100 { trueCount = 3 } rule : 0 100 { t }"
			for name, text := range map[string]string{"m.ma": model, "data": c.data} {
				if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportAllocs()
			for b.Loop() {
				if m, report := Load(filepath.Join(dir, "m.ma"), Options{}); m == nil {
					b.Fatal(report.Err())
				}
			}
		})
	}
}
