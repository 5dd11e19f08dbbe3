// Package memory tells how much the machine has, so that a grid can be refused before it is allocated.
package memory
