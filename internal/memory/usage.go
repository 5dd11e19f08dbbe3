package memory

import "runtime/metrics"

// A usage is what the Go runtime has at one moment.
type usage struct {
	// mapped is all its address space, and held the part that is not free. That includes garbage.
	mapped, held int64
	// allocated counts all that the program has ever asked for.
	allocated int64
}

func measure() usage {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/gc/heap/allocs:bytes"},
	}
	metrics.Read(samples)
	bytes := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return usage{mapped: bytes(0), held: bytes(0) - bytes(1) - bytes(2), allocated: bytes(3)}
}
