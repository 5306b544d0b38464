"""What lies between a formula and the kernels: scores of pairs, of rows and of all candidates."""
