//! The live setters of the edges, the PxGA and the power mode.

use afe_common::Invalid;
use afe_common::adi::Steering;
use afe_common::internal::adi::{edge, pxga};
use afe_common::internal::burst::Field;
use afe_common::internal::check;

use super::Shadow;
use crate::map::{NOT_IN_MAP, WORDS};
use crate::registers::assumed::{ENABLEPXGA, STEERING};
use crate::registers::{self, *};
use crate::{Ad989x, Config, Edge, PowerMode};

impl<P: Ad989x> Shadow<P> {
    pub(crate) fn set_edge(&mut self, edge: Edge, position: u8) -> Result<(), Invalid> {
        let code = edge::code(position)?;
        match registers::edge(edge) {
            [register @ (SHPPOSLOC | SHDPOSLOC), _] => self.set_sampling_edge(register, code),
            [first, second] if first == second => self.set(first, code),
            [first, second] => self.set_all(&[(first, code), (second, code)]),
        }
    }

    pub(super) fn set_sampling_edge(
        &mut self,
        register: Register,
        code: u16,
    ) -> Result<(), Invalid> {
        let code_of = |edge| if edge == register { Some(code) } else { self.value(edge) };
        Config::<P>::check_sampling(self.clock, [code_of(SHPPOSLOC), code_of(SHDPOSLOC)])?;
        self.watch_sampling();
        self.set(register, code)?;
        self.words.end_group();
        Ok(())
    }

    pub(crate) fn set_pxga_codes(&mut self, codes: u32) -> Result<(), Invalid> {
        if let Some(ctlmode) = self.pxga_block() {
            let enable = u32::from(ENABLEPXGA.replaced(0, 1));
            self.words.set_bits(ctlmode, 0xFF_FFFF << 6 | enable, codes << 6 | enable);
            // Byte-wide SPI cannot send the four gains alone in one frame.
            if self.words.is_pending(Field { slot: ctlmode as u16 + 1, shift: 0, width: 6 }) {
                self.words.mark(ctlmode);
            }
            self.words.end_group();
            return Ok(());
        }
        let [a, b, c, d] = pxga::unpack(codes);
        let gain = |channel, code| (PXGA_GAIN.nth(channel), code);
        let mut values = [gain(0, a), gain(1, b), gain(2, c), gain(3, d), (CTLMODE, 0)];
        if !self.map.assumes_ad9848_front_end() {
            return self.set_all(&values[..4]);
        }
        values[4].1 = ENABLEPXGA.replaced(self.get(CTLMODE, "CTLMODE")?, 1);
        self.set_all(&values)
    }

    /// CTLMODE's slot, if the four gains follow it as on the AD9848. All five have defaults then.
    #[inline(always)]
    fn pxga_block(&self) -> Option<usize> {
        self.map.places.pxga_block.filter(|_| self.map.assumes_ad9848_front_end()).map(usize::from)
    }

    /// Some of CTLMODE's bits, if the map says what they mean.
    #[inline(always)]
    fn mode(&self, bits: Bits) -> Option<u16> {
        let mode = match self.pxga_block() {
            Some(ctlmode) => Some(self.words.word(ctlmode).into()),
            None => self.value(bits.register).filter(|_| self.map.assumes_ad9848_front_end()),
        };
        mode.map(|mode| bits.of(mode))
    }

    #[inline(always)]
    pub(crate) fn acting_pxga_codes(&self) -> Result<[u16; 4], Invalid> {
        if self.mode(ENABLEPXGA) == Some(0) {
            return Ok([0; 4]);
        }
        if let Some(ctlmode) = self.pxga_block().filter(|slot| *slot < WORDS - 4) {
            let code = |channel: usize| self.words.word(ctlmode + 1 + channel).into();
            return Ok([code(0), code(1), code(2), code(3)]);
        }
        let mut codes = [0; 4];
        for (channel, code) in codes.iter_mut().enumerate() {
            *code = self.require(PXGA_GAIN.nth(channel))?;
        }
        Ok(codes)
    }

    #[inline(always)]
    pub(crate) fn is_steered(&self) -> bool {
        self.mode(STEERING) != Some(Steering::Off as u16)
    }

    #[inline]
    pub(crate) fn set_power_mode(&mut self, mode: PowerMode) -> Result<(), Invalid> {
        let oprmode = POWERDOWN.replaced(self.get(OPRMODE, "OPRMODE")?, mode as u16);
        if mode == PowerMode::PowerDown3 && self.map.places.field(TGCORE_RSTB).is_none() {
            return Err(check::broken_rule("TGCORE_RSTB", NOT_IN_MAP));
        }
        if self.still.is_under_way() && mode != PowerMode::Normal {
            return Err(crate::still::busy("power mode"));
        }
        if self.core.minds(mode) {
            self.watch_core();
        }
        self.set_as(OPRMODE, "OPRMODE", oprmode)
    }
}
