package e2e_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"testing"
	"time"

	"tabtui/internal/chrometest"
)

// crowded is a user with that many tabs, in three windows.
func crowded(b *testing.B, count int) *user {
	u := withBrowser(b, chrometest.Flags("--renderer-process-limit=4"))
	for window := range 3 {
		if window > 0 {
			u.browser.OpenWindow(u.site.Titled("window"))
		}
		var urls []string
		for _, title := range numbered(fmt.Sprint("A page in window ", window, ", number "), count/3-1) {
			urls = append(urls, u.site.Titled(title))
		}
		ids := u.browser.OpenMany(urls...)
		u.browser.Eval(ids[len(ids)-1], "0")
	}
	return u
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000
}

// race runs tabtui and its peer in turns, and reports each one's median and their ratio.
func race(b *testing.B, u *user, arguments []string, peer ...string) {
	if _, err := exec.LookPath(peer[0]); err != nil {
		b.Skip("`make bench` provides the peer: ", err)
	}
	timed := func(command *exec.Cmd) time.Duration {
		started := time.Now()
		if output, err := command.Output(); err != nil || len(output) < 10_000 {
			b.Fatalf("%s: %v, %d bytes", command, err, len(output))
		}
		return time.Since(started)
	}
	var ours, theirs []time.Duration
	for b.Loop() {
		for range 40 {
			ours = append(ours, timed(u.command(arguments...)))
			theirs = append(theirs, timed(exec.CommandContext(b.Context(), peer[0], peer[1:]...)))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(ours), "ms")
	b.ReportMetric(median(theirs), "peer-ms")
	b.ReportMetric(median(ours)/median(theirs), "ratio")
}

func BenchmarkList300(b *testing.B) {
	u := crowded(b, 300)
	port := strconv.Itoa(u.browser.Port)
	b.Run("one-shot", func(b *testing.B) {
		race(b, u, []string{"list"}, "chrome-remote-interface", "--host", "127.0.0.1", "--port", port, "list")
	})
}
