//! The public API against the datasheet, through embedded-hal-mock.

mod bus;
mod commands;
mod offset;
mod power_up;
mod read_back;
mod saved;
mod settings;
mod updates;
