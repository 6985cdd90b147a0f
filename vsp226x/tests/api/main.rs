//! The public API against the data manuals.

mod bus;
mod front_end;
mod pixel_timing;
mod power_up;
mod read_back;
mod saved;
mod shutter;
mod still;
mod vertical;
mod ways_round;
mod write_order;
