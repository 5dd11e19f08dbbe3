//go:build latepromise

package lookahead

// latePromises breaks the protocol on purpose, making every promise one tick too late,
// so that a test can show that it would notice.
const latePromises = true
