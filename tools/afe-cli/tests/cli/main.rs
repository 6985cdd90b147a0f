//! The `afe` command, run as a user runs it.

mod analyser;
mod bad_captures;
mod captures;
mod decode;
mod drivers;
mod encode;
mod gain;
mod map;
mod plot;
mod run;
mod script;
mod timing;
