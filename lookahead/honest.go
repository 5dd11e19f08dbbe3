//go:build !latepromise

package lookahead

const latePromises = false
