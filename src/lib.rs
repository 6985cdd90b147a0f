//! Examples and whole-system tests for the CCD front-end drivers.
