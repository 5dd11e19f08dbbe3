//go:build eager

package threshold

// The thresholds at their lowest.
const (
	CacheBytes             = 0
	RunWords               = 1
	BlockWords, BlockCells = 1, 2
	StaleShare             = 0
)
