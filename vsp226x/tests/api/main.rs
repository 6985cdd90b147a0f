//! The public API against the data manuals.

mod bus;
mod front_end;
mod pixel_timing;
mod power_up;
mod shutter;
mod still;
mod vertical;
mod write_order;
