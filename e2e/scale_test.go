package e2e_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tabtui/internal/store"
)

// BenchmarkScale runs whole commands on the usual size of each input and on ten times that.
func BenchmarkScale(b *testing.B) {
	for name, prepare := range map[string]func(u *user, times int) []string{
		"history of 2,000": func(u *user, times int) []string {
			entries := make([]store.Closed, 2000*times)
			for i := range entries {
				entries[i] = store.Closed{Title: fmt.Sprint("A closed page, number ", i), URL: fmt.Sprint("https://example.org/", i), ClosedAt: time.Now()}
			}
			database := store.New(filepath.Join(u.home, "tabtui.db"))
			defer database.Close()
			if _, err := database.AddClosed(b.Context(), 0, entries); err != nil {
				b.Fatal(err)
			}
			return []string{"history", "page 7"}
		},
		"50 scripts": func(u *user, times int) []string {
			for i := range 50 * times {
				u.write(fmt.Sprintf("scripts/%d.user.js", i), userscript(fmt.Sprint(i), "@grant GM_log", strings.Repeat("GM_log('one of many lines');\n", 300)))
			}
			return []string{"script", "list"}
		},
		"article of 10,000 words": func(u *user, times int) []string {
			var text strings.Builder
			for i := range 500 * times {
				fmt.Fprintf(&text, "<p>In year%d the keeper%d of the northern light wrote down what the weather did. Nobody read volume%d of it.", i, i%97, i%31)
			}
			return []string{"summarize", "--refresh", "--file", u.write("a.html", text.String())}
		},
		"three hours of captions": func(u *user, times int) []string {
			var text strings.Builder
			for i := range 5400 * times {
				at := func(s int) string { return fmt.Sprintf("%02d:%02d:%02d,000", s/3600, s/60%60, s%60) }
				fmt.Fprintf(&text, "%d\n%s --> %s\n%s\n\n", i+1, at(2*i), at(2*i+2), []string{"and then the keeper climbed", "up to the lamp, where he", "stayed all of the night."}[i%3])
			}
			return []string{"segment", "--file", u.write("a.srt", text.String())}
		},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for _, times := range []int{1, 10} {
					u := newUser(b)
					measure(b, u, times, prepare(u, times))
				}
			}
		})
	}
	for _, times := range []int{1, 10} {
		b.Run(fmt.Sprint(99*times, " tabs"), func(b *testing.B) {
			u := crowded(b, 99*times)
			for b.Loop() {
				measure(b, u, times, []string{"list"})
			}
		})
	}
}

func measure(b *testing.B, u *user, times int, arguments []string) {
	var took []time.Duration
	for range 7 {
		command, started := u.command(arguments...), time.Now()
		if output, err := command.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, output)
		}
		took = append(took, time.Since(started))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(took), fmt.Sprintf("ms@%dx", times))
	b.ReportMetric(peakMegabytes(b, u.command(arguments...)), fmt.Sprintf("MB@%dx", times))
}

// peakMegabytes watches /proc, since the peak in a child's rusage starts at its parent's.
func peakMegabytes(b *testing.B, command *exec.Cmd) float64 {
	if err := command.Start(); err != nil {
		b.Fatal(err)
	}
	var kilobytes float64
	for running := true; running; {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
		var peak string
		_, peak, running = strings.Cut(string(status), "VmHWM:")
		_, _ = fmt.Sscan(peak, &kilobytes)
	}
	if err := command.Wait(); err != nil {
		b.Fatal(err)
	}
	return kilobytes / 1000
}
