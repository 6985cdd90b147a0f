//! Reading a config's settings back.

use core::fmt::Debug;
use core::ops::Deref;

use afe_common::adi::Pulse;
use afe_common::internal::adi::read::RegionList;
use afe_common::internal::adi::{Sequence, getters};
use afe_common::internal::{attempt, check};
use afe_common::{Invalid, Level};

use crate::registers::assumed::*;
use crate::registers::*;
use crate::{Ad989x, Config, OutputDelay, PowerMode};

macro_rules! of_registers {
    ($(
        $(#[$doc:meta])*
        $name:ident($($argument:ident: $type:ty)?) -> $result:ty =
            $reader:ident($register:expr) as $code:ident => $value:expr;
    )*) => {$(
        $(#[$doc])*
        pub const fn $name(&self $(, $argument: $type)?) -> Result<$result, Invalid> {
            let $code = attempt!(self.$reader($register));
            Ok($value)
        }
    )*};
}

/// The families of SPTR, SPOL, TOG1 and TOG2.
type Signal = [Register; 4];
const CLPOB: Signal = [CLPOBSPTR, CLPOBSPOL, CLPOBTOG1, CLPOBTOG2];
const CLPDM: Signal = [CLPDMSPTR, CLPDMSPOL, CLPDMTOG1, CLPDMTOG2];
const PBLK: Signal = [PBLKSPTR, PBLKSPOL, PBLKTOG1, PBLKTOG2];

/// Each getter has the name of the [`Builder`](crate::Builder)'s setter, and fails for a register
/// without a value. A [`Field`](crate::Field) is read through [`register`](Self::register).
impl<P: Ad989x> Config<P> {
    getters!(of_registers! {
        /// How much of the chip is powered.
        power_mode() -> PowerMode = get(OPRMODE) as mode => match POWERDOWN.of(mode) {
            0 => PowerMode::Normal,
            1 => PowerMode::PowerDown1,
            2 => PowerMode::PowerDown2,
            _ => PowerMode::PowerDown3,
        };
        /// Whether H3 and H4 are inverted.
        h3_inverted() -> bool = get(H3POL) as bit => bit == 1;
        /// The delay from DCLK's rising edge to the data.
        output_delay() -> OutputDelay = get(DOUT_DELAY) as code => match code {
            0 => OutputDelay::Ns0,
            1 => OutputDelay::Ns4,
            2 => OutputDelay::Ns8,
            _ => OutputDelay::Ns12,
        };
        /// Whether DCLK stays at the phase of CLO.
        data_clock_fixed() -> bool = get(DCLKMODE) as bit => bit == 1;
        /// Whether CLI runs at twice the pixel rate.
        clock_divided() -> bool = get(CLIDIVIDE) as bit => bit == 1;
        /// The bit that selects the SYNC input's polarity.
        sync_polarity_bit() -> Level = get(SYNCPOL) as bit =>
            if bit == 1 { Level::High } else { Level::Low };
        /// Whether the clocks rest during a SYNC pulse.
        sync_suspends_clocks() -> bool = get(SYNCSUSPEND) as bit => bit == 1;
    });

    /// The four PxGA codes.
    pub fn pxga_codes(&self) -> Result<[u16; 4], Invalid> {
        let code = |channel| self.get(PXGA_GAIN.nth(channel));
        Ok([code(0)?, code(1)?, code(2)?, code(3)?])
    }

    /// The writes that start every power-up.
    pub const fn boot_script(&self) -> &'static [(u16, u16)] {
        self.boot_script
    }

    /// The clamps' regions, each as its first line, CLPOB's pulse and CLPDM's. The two are the same
    /// after [`clamp_regions`](crate::Builder::clamp_regions).
    #[doc(alias = "clamp_regions")]
    pub fn separate_clamp_regions(
        &self,
    ) -> Result<impl Deref<Target = [(u16, Pulse, Pulse)]> + Debug + use<P>, Invalid> {
        let dummy = if self.get(SINGLE_CLAMP)? == 1 { CLPOB } else { CLPDM };
        let region = |n, line| Ok((line, self.pulse(CLPOB, n)?, self.pulse(dummy, n)?));
        RegionList::read(|n| self.get(CLPSCP.nth(n - 1)), region)
    }

    /// PBLK's regions, each as its first line and its pulse.
    pub fn pre_blank_regions(
        &self,
    ) -> Result<impl Deref<Target = [(u16, Pulse)]> + Debug + use<P>, Invalid> {
        let region = |n, line| Ok((line, self.pulse(PBLK, n)?));
        RegionList::read(|n| self.get(PBLKSCP.nth(n - 1)), region)
    }

    fn pulse(&self, [pointer, spol, tog1, tog2]: Signal, region: usize) -> Result<Pulse, Invalid> {
        let sequence = self.get(pointer.nth(region))?.into();
        let get = |family: Register| self.get(family.nth(sequence));
        let (polarity, first, second) = (get(spol)? == 1, get(tog1)?, get(tog2)?);
        Ok(Pulse::of_sequence(Sequence { polarity, first, second }))
    }

    const fn mode(&self, bits: Bits) -> Result<u16, Invalid> {
        if !self.map.assumes_ad9848_front_end() {
            return Err(check::broken_rule(bits.register.const_name(), NOT_ASSUMED));
        }
        Ok(bits.of(attempt!(self.get(bits.register))))
    }
}
