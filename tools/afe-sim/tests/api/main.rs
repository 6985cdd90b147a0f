//! The models, through the public API. Expected values are restated from the datasheets.

mod ad984x;
mod ad989x_map;
mod ad989x_timing;
mod bench;
mod serial;
mod support;
