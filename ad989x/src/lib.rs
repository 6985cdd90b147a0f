//! Driver for the Analog Devices AD9891 and AD9895 CCD signal processors and timing generators.
#![no_std]
