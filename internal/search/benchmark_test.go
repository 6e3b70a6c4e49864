package search

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"
)

const benchmarkTabs = 5000

// BenchmarkKeystrokes types and deletes a query on a fresh index, and reports
// the mean time of the slowest keystroke.
func BenchmarkKeystrokes(b *testing.B) {
	docs := sampleTabs(benchmarkTabs)
	for _, typed := range []string{"github issues", "test config", "'issue !docs", "東京 ガイド"} {
		b.Run(typed, func(b *testing.B) {
			queries := keystrokes(typed)
			spent := make([]time.Duration, len(queries))
			for b.Loop() {
				b.StopTimer()
				x := NewIndex(docs)
				runtime.GC() // of the previous round's index
				b.StartTimer()
				for i, query := range queries {
					start := time.Now()
					x.Find(query)
					spent[i] += time.Since(start)
				}
			}
			b.ReportMetric(slices.Max(spent).Seconds()*1000/float64(b.N), "ms/slowest-key")
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(queries)), "ms/key")
		})
	}
}

func BenchmarkNewIndex(b *testing.B) {
	docs := sampleTabs(benchmarkTabs)
	for b.Loop() {
		NewIndex(docs)
	}
}

func BenchmarkUpdateOneTitle(b *testing.B) {
	docs := sampleTabs(benchmarkTabs)
	x := NewIndex(docs)
	for i := 0; b.Loop(); i++ {
		docs[0].Title = fmt.Sprint("Inbox ", i)
		x.Update(docs)
	}
}

func BenchmarkHighlight(b *testing.B) {
	title := sampleTabs(2)[1].Title
	for b.Loop() {
		Highlight("github issues", title)
	}
}
