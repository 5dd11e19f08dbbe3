// Package validation holds no code. Its tests compare the bundled scientific models with values that
// come from elsewhere: an ODE solver, analytic solutions, conservation laws and the cases of a paper.
package validation
