//! The public API against the datasheet, through embedded-hal-mock.

mod bus;
mod front_end;
mod horizontal;
mod power_up;
mod saved;
mod timing_core;
mod transports;
mod updates;
