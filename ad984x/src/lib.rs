//! Driver for the Analog Devices AD9848 and AD9849 CCD signal processors.
#![no_std]
