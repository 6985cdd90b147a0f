//! What the CCD front-end drivers share.
#![no_std]
