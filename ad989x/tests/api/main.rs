//! The public API against the datasheet. Addresses from 0x100 up are made up for these tests.

mod bus;
mod extremes;
mod front_end;
mod horizontal;
mod map;
mod power_up;
mod saved;
mod sensor_gates;
mod shutter;
mod slots;
mod timing_core;
mod updates;
mod vertical;
