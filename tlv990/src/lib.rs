//! Driver for the TI TLV990-40 CCD analog front end.
#![no_std]
