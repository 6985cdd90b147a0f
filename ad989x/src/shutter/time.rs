//! Exposures as times.

use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Micros, Nanos};

use super::scale::{fields_in, product};
use super::timing::min;
use super::train::Train;
use super::{Raster, Shutter, Timing};

/// Within a field.
impl Timing {
    /// Where an exposure within a field ends.
    const fn next_gate_end(&self) -> u32 {
        self.raster.pixels + self.raster.gate_end
    }

    /// Without the fields that a trigger adds.
    #[inline]
    pub const fn time(&self, shutter: &Shutter) -> Nanos {
        self.time_from(self.train().start(shutter))
    }

    #[inline(never)]
    const fn time_from(&self, start: u32) -> Nanos {
        self.scale.nanos(self.next_gate_end().saturating_sub(start))
    }

    /// The nearest exposure within a field, in whole lines unless it `is_precise`.
    #[inline(always)]
    pub const fn for_time(
        &self,
        time: Nanos,
        is_precise: bool,
    ) -> Result<(Shutter, Nanos), Invalid> {
        let (train, pixels) = (self.train(), self.scale.pixels(time));
        let wanted = (self.next_gate_end() as i32).wrapping_sub(pixels as i32);
        let (shutter, start) = train.nearest(wanted, is_precise);
        if train.is_beyond(&shutter, wanted.wrapping_sub(start as i32)) {
            attempt!(self.check_time(time, is_precise));
        }
        Ok((shutter, self.time_from(start)))
    }

    #[cold]
    #[inline(never)]
    const fn check_time(&self, time: Nanos, is_precise: bool) -> Result<(), Invalid> {
        let (_, latest) = self.train().nearest(self.next_gate_end() as i32, is_precise);
        let (min, max) = (self.time_from(latest), self.time_from(self.raster.gate_end));
        check::range("exposure", time.get() as i64, min.get() as i64, max.get() as i64, Unit::Nanos)
    }
}

/// With the fields that a trigger adds.
impl Timing {
    #[inline(always)]
    pub const fn long_time(&self, shutter: &Shutter) -> Micros {
        self.time_over(shutter.fields, self.train().start(shutter), self.raster.gate_end)
    }

    /// From pixel `start` of field 0 to pixel `tail` of the one that follows so many more.
    #[inline(always)]
    const fn time_over(&self, fields: u16, start: u32, tail: u32) -> Micros {
        // The mask changes nothing, but spares two multiplications.
        let end = product((fields & NEVER) as u32 + 1, self.raster.pixels) + tail as u64;
        self.scale.micros(end.saturating_sub(start as u64))
    }

    /// The nearest exposure of any length, with its start.
    #[inline(always)]
    pub const fn for_long_time(&self, time: Micros) -> Result<(Shutter, u32, Micros), Invalid> {
        self.solve(time, self.raster.gate_end, self.train())
    }

    /// The same for an exposure that a field like `next` follows. It ends at that field's sensor
    /// gates, or if `ends_at_vd` at its start.
    pub const fn for_still(
        &self,
        time: Micros,
        next: &Raster,
        ends_at_vd: bool,
    ) -> Result<(Shutter, u32, Micros), Invalid> {
        let (tail, limit) = if ends_at_vd { (0, 0) } else { (next.gate_end, next.gate_line) };
        let end = min(self.end, self.end_in(next, limit));
        self.solve(time, tail, Train { timing: self, next, end })
    }

    /// `at_once` is the train of an exposure that has no further fields.
    #[inline(always)]
    const fn solve(
        &self,
        time: Micros,
        tail: u32,
        at_once: Train<'_>,
    ) -> Result<(Shutter, u32, Micros), Invalid> {
        let (field, earliest) = (self.raster.pixels, self.raster.gate_end);
        let pixels = self.scale.long_pixels(time);
        let added = (pixels + earliest as u64).saturating_sub(tail as u64 + 1);
        let (whole, _) = fields_in(added, field);
        let mut fields = min(whole, NEVER);
        let train = if fields == 0 { at_once } else { self.train() };

        // The difference is small, so its low 32 bits are all of it.
        let end = (fields as u32 + 1).wrapping_mul(field).wrapping_add(tail);
        let wanted = if whole > NEVER + 1 {
            -(field as i32)
        } else {
            end.wrapping_sub(pixels as u32) as i32
        };
        let (mut shutter, mut start) = train.nearest(wanted, false);
        let miss = wanted - start as i32;
        if fields > 0 && miss > self.next_gate_end() as i32 - wanted {
            (shutter, start, fields) = (Shutter::plain(0), earliest, fields - 1);
        } else if train.is_beyond(&shutter, miss) && fields == if miss < 0 { NEVER } else { 0 } {
            attempt!(self.check_long_time(time, &train, tail));
        }
        Ok((Shutter { fields, ..shutter }, start, self.time_over(fields, start, tail)))
    }

    #[cold]
    #[inline(never)]
    const fn check_long_time(
        &self,
        time: Micros,
        train: &Train<'_>,
        tail: u32,
    ) -> Result<(), Invalid> {
        let (_, latest) = train.nearest(self.next_gate_end() as i32, false);
        let min = self.time_over(0, latest, tail).get() as i64;
        let max = self.time_over(NEVER, self.raster.gate_end, tail).get() as i64;
        let value = if time.get() > i64::MAX as u64 { i64::MAX } else { time.get() as i64 };
        check::range("exposure", value, min, max, Unit::Micros)
    }
}
