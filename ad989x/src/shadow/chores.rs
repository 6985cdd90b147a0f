//! What goes out beside the marked words: the boot script, a one-shot write, a sampling edge that
//! makes way, and a reset of the timing core. Most frames have none of these, and skip them all.

use afe_common::internal::adi::Sampling;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{BurstBuffer, next_burst};
use afe_common::{Invalid, Limits, Script};

use super::Shadow;
use crate::Ad989x;
use crate::registers::ADDRESS_BITS;

/// A write to send once, after the changes before it.
#[derive(Clone, Copy, Debug)]
pub struct Command {
    write: (u16, u16),
    /// The round by whose start those have gone, however many more come.
    round: u8,
}

impl<P: Ad989x> Shadow<P> {
    pub(crate) fn write_once(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let write = (address, data);
        Script::new::<P>(&[write])?;
        let rule = if self.map.places.word_at(address).is_some() {
            "it is in the register map, so the driver must remember what it holds"
        } else if self.command.is_some_and(|waiting| waiting.write != write) {
            "the last such write has yet to be sent"
        } else {
            self.command.get_or_insert(Command { write, round: self.words.round_after_next() });
            self.has_chores = true;
            return Ok(());
        };
        Err(check::bad_value("address", address.into(), Unit::Hex, rule))
    }

    /// Call this before the sampling edges may be staged.
    #[inline(never)]
    pub(super) fn watch_sampling(&mut self) {
        if let Some(edges) = self.map.places.sampling {
            self.sampling.note(&self.words, edges);
            (self.watches_sampling, self.has_chores) = (true, true);
        }
    }

    #[inline(never)]
    fn make_way(&mut self, limits: Limits) {
        let places = &self.map.places;
        self.watches_sampling = places.sampling.is_some_and(|edges| {
            Sampling::is_needed(&places.layout, edges, limits)
                && self.sampling.make_way(&mut self.words, edges)
        });
    }

    /// Call this when OPRMODE or CLIDIVIDE may change.
    pub(super) fn watch_core(&mut self) {
        self.core.watch();
        self.has_chores = true;
    }

    /// Call this once the words have been marked for a power-up.
    #[inline(always)]
    pub(super) fn restart_chores(&mut self) {
        self.unsent_script = self.boot_script;
        self.sampling.forget();
        self.core.forget(&self.map.places, &self.words);
        if let Some(command) = &mut self.command {
            command.round = self.words.round_after_next();
        }
        self.has_chores = true;
    }

    /// The next frame, without any trigger bit.
    #[inline(always)]
    pub(crate) fn next_plain_frame(&mut self, limits: Limits, buffer: &mut BurstBuffer) -> bool {
        if self.has_chores {
            return self.next_frame_with_chores(limits, buffer);
        }
        self.words.next_frame(&self.map.places.layout, limits, buffer) > 0
    }

    #[inline(never)]
    fn next_frame_with_chores(&mut self, limits: Limits, buffer: &mut BurstBuffer) -> bool {
        let (places, words) = (&self.map.places, &mut self.words);
        self.core.before_frame(words);
        if !self.unsent_script.is_empty() {
            return next_burst(&mut self.unsent_script, ADDRESS_BITS, limits, buffer) > 0;
        }
        if let Some(command) = self.command.take_if(|command| words.has_reached(command.round)) {
            let (address, data) = command.write;
            buffer.set_burst(address, ADDRESS_BITS, &mut [data as u8]);
            self.has_chores = self.watches_sampling | self.core.is_busy();
            return true;
        }
        if self.watches_sampling {
            self.make_way(limits);
        }
        let sent = self.words.next_frame(&places.layout, limits, buffer);
        self.core.after_frame(places, &mut self.words);
        self.has_chores = self.command.is_some() | self.watches_sampling | self.core.is_busy();
        sent > 0
    }
}
