//! How the shadow consults the shutter, once a config or a call has used it.

use core::fmt;

use afe_common::{Hertz, Invalid};

use super::{Timing, rules};
use crate::map::View;
use crate::registers::Register;
use crate::shadow::Shadow;
use crate::{Ad989x, Config};

/// What is about to happen to a shadow. A change has passed all other checks.
pub enum Event<'a, P> {
    Load(&'a Config<P>),
    Set(Register, u16),
    Forget,
}

type Handler<P> = fn(&mut Shadow<P>, Event<'_, P>) -> Result<(), Invalid>;

/// No part of a config's equality.
#[derive(Clone, Copy, Eq)]
pub struct Hook<P>(pub Option<Handler<P>>);

impl<P> PartialEq for Hook<P> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<P> fmt::Debug for Hook<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Hook").field(&self.0.is_some()).finish()
    }
}

/// Refuses a change that breaks a rule, and keeps the shadow's [`Timing`] up to date.
pub fn on_event<P: Ad989x>(shadow: &mut Shadow<P>, event: Event<'_, P>) -> Result<(), Invalid> {
    let (old, rate) = (shadow.view(), shadow.clock.rate());
    shadow.timing = match event {
        Event::Load(config) if !config.values.keeps_timing || config.clock != shadow.clock => {
            admit(&old, &config.view_over(&old), config.clock.rate())?
        }
        Event::Set(register, value) if rules::involves(register) => {
            admit(&old, &View { patch: Some((register, value)), ..old }, rate)?
        }
        Event::Forget => {
            shadow.triggers.drop_all();
            if shadow.timing.raster.lines > 0 {
                return Ok(());
            }
            Timing::of(&shadow.view(), rate)?
        }
        _ => return Ok(()),
    };
    Ok(())
}

/// A rule that a raw write has broken stands in the way only of a change that touches it.
fn admit(old: &View<'_>, new: &View<'_>, rate: Hertz) -> Result<Timing, Invalid> {
    let (outcomes, timing) = rules::judge(new, rate);
    for (rule, outcome) in outcomes.iter().enumerate() {
        if outcome.is_err() && rules::judge(old, rate).0.get(rule) != Some(outcome) {
            (*outcome)?;
        }
    }
    Ok(timing)
}
