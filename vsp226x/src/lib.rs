//! Driver for the TI VSP2264 and VSP2265 CCD signal processors and timing generators.
#![no_std]
