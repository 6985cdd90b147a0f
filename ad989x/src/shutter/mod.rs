//! The electronic shutter, VSUB, MSHUT, STROBE and the sync generator, after related parts.
//!
//! The rest of the driver reaches this code only through a [`Hook`], so a firmware that uses none
//! of it links none.

mod getters;
mod hook;
mod live;
mod pins;
mod raster;
mod rules;
mod scale;
mod time;
mod timing;
mod train;
mod trigger;

pub use hook::{Event, Hook, on_event};
pub use pins::{Position, VSUB_LINE, Window};
pub use raster::Raster;
pub use rules::{check, check_sync};
pub use scale::fields_in;
pub use timing::{Shutter, Timing};
pub use trigger::{Framer, Trigger, Triggers};
