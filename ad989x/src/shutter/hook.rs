//! How the shadow consults the shutter, once a config or a call has used it.

use core::fmt;

use afe_common::Invalid;

use super::rules;
use crate::map::View;
use crate::registers::Register;
use crate::shadow::Shadow;
use crate::{Ad989x, Config};

/// What is about to happen to a shadow. A change has passed all other checks.
pub enum Event<'a, P> {
    Load(&'a Config<P>),
    Set(Register, u16),
    Forget,
    /// An update's builder is to get the timing.
    Edit,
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
    if let Event::Forget = event {
        shadow.triggers.drop_all();
    }
    let clock = shadow.clock;
    let (old, timing) = shadow.view_and_timing();
    let (new, rate) = match event {
        Event::Load(config) if !config.values.keeps_timing || config.clock != clock => {
            (config.view_over(&old), config.clock.rate())
        }
        Event::Set(register, value) if register.shapes_exposure() => {
            (View { patch: Some((register, value)), ..old }, clock.rate())
        }
        Event::Forget | Event::Edit => return shadow.know_raster(),
        _ => return Ok(()),
    };

    // A rule that a raw write has broken stands in the way only of a change that touches it.
    let outcomes = rules::judge(&new, rate, timing);
    if outcomes.iter().any(Result::is_err) {
        let were = rules::judge(&old, clock.rate(), timing);
        outcomes.into_iter().zip(were).filter(|(is, was)| is != was).try_for_each(|(is, _)| is)?;
        let _ = timing.measure(&new, rate);
    }
    Ok(())
}
