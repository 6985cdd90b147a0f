//! Pin-level models of CCD front ends.
