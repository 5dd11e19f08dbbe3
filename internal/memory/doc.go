// Package memory keeps the process within the memory that it may have. Go cannot recover from a failed
// allocation, and the kernel kills without a word, so a shortage has to be seen before it happens.
//
// [Reserve] comes before an allocation whose size is known. [Watch] covers all that grows bit by bit, at no
// cost to the code that allocates.
package memory
