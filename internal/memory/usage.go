package memory

import "runtime/metrics"

// A usage is what the Go runtime has at one moment.
type usage struct {
	// mapped is all its address space, and held the part that is not free. That includes garbage.
	mapped, held int64
	// allocated counts the bytes that the program has ever asked for, and large those in objects of over 32 KiB.
	allocated, large int64
}

// meter returns a function that measures without allocating, which could make it wait for the collector.
// Only one goroutine at a time may call it.
func meter() func() usage {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/gc/heap/allocs:bytes"},
		{Name: "/gc/heap/allocs-by-size:bytes"},
	}
	bytes := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return func() usage {
		metrics.Read(samples)
		now := usage{mapped: bytes(0), held: bytes(0) - bytes(1) - bytes(2), allocated: bytes(3), large: bytes(3)}
		// Each bucket but the last is one size of object, just under the bucket's upper bound.
		sizes := samples[4].Value.Float64Histogram()
		for i, count := range sizes.Counts[:len(sizes.Counts)-1] {
			now.large -= int64(count) * int64(sizes.Buckets[i+1]-1)
		}
		return now
	}
}
