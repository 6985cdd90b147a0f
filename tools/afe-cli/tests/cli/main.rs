//! The `afe` command, run as a user runs it.

mod analyser;
mod bad_captures;
mod captures;
mod config;
mod decode;
mod drivers;
mod encode;
mod exports;
mod faults;
mod gain;
mod instruments;
mod lists;
mod map;
mod plot;
mod power_up;
mod run;
mod scopes;
mod script;
mod simulators;
mod stored;
mod timing;
