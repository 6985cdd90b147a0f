//! The models, through the public API. Expected values are restated from the datasheets.

mod ad984x;
mod ad989x_map;
mod ad989x_shutter;
mod ad989x_timing;
mod bench;
mod plot;
mod sequences;
mod serial;
mod shared_bench;
mod signal_path;
mod support;
mod tlv990;
mod vsp226x_registers;
mod vsp226x_timing;
