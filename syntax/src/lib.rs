//! Reads and writes polynomials and problem files.
