//! Reading a config's settings back, and printing them.

use core::convert::Infallible;
use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::Deref;

use afe_common::adi::{Blanking, Output, Pulse};
use afe_common::internal::adi::read::RegionList;
use afe_common::internal::adi::{Sequence, getters};
use afe_common::internal::show;
use afe_common::{Level, Polarity, Signal};

use crate::registers::*;
use crate::{Ad984x, Ad9849, Config, Edge, FieldParity, PowerMode};

macro_rules! of_registers {
    ($(
        $(#[$doc:meta])*
        $name:ident($($argument:ident: $type:ty)?) -> $result:ty =
            $reader:ident($register:expr) as $code:ident => $value:expr;
    )*) => {$(
        $(#[$doc])*
        pub const fn $name(&self $(, $argument: $type)?) -> $result {
            let $code = self.image.get($register);
            $value
        }
    )*};
}

/// Each getter has the name of the [`Builder`](crate::Builder)'s setter.
impl<P: Ad984x> Config<P> {
    getters!(of_registers! {
        /// How much of the front end is powered.
        power_mode() -> PowerMode = get(POWERDOWN) as code => match code {
            0 => PowerMode::Normal,
            1 => PowerMode::FastRecovery,
            2 => PowerMode::ReferenceStandby,
            _ => PowerMode::TotalShutdown,
        };
        /// Whether CCDIN's DC restore keeps working during PBLK.
        dc_restore_in_blanking() -> bool = get(DISABLERESTORE) as bit => bit == 0;
        /// The polarity of the VD and HD inputs.
        sync_polarity() -> Polarity = get(VDHDPOL) as bit => polarity(bit);
        /// The line on which the registers that wait for VD change.
        update_line() -> u16 = get(UPDATE) as line => line;
        /// Whether HBLK is re-timed to the H1 clock.
        blanking_retimed() -> bool = get(HBLKRETIME) as bit => bit == 1;
    });

    /// The four PxGA codes.
    pub fn pxga_codes(&self) -> [u16; 4] {
        PXGA_GAIN.map(|field| self.image.get(field))
    }

    /// The field that a power-up says comes next. The chip's has moved on since.
    pub const fn next_field(&self) -> FieldParity {
        self.next_field
    }

    /// A signal's regions, each as its first line and its pulse: one, if it is the same on every
    /// line. `None` if the signal comes from its pin.
    #[doc(alias = "pulse")]
    pub fn pulse_regions(
        &self,
        signal: Signal,
    ) -> Option<impl Deref<Target = [(u16, Pulse)]> + Debug + use<P>> {
        self.regions(block(signal), Pulse::of_sequence)
    }

    /// The polarity of a signal's pin. `None` if the chip generates the signal.
    pub fn pulse_external(&self, signal: Signal) -> Option<Polarity> {
        self.external(block(signal))
    }

    /// HBLK's regions, as for [`pulse_regions`](Self::pulse_regions).
    #[doc(alias = "blanking")]
    pub fn blanking_regions(
        &self,
    ) -> Option<impl Deref<Target = [(u16, Blanking)]> + Debug + use<P>> {
        self.regions(HBLK, Blanking::of_sequence)
    }

    /// The polarity of HBLK's pin, and H1's level while that is active. `None` if the chip generates
    /// HBLK.
    pub fn blanking_external(&self) -> Option<(Polarity, Level)> {
        let h1 = if self.image.get(HBLKEXTMASK) == 1 { Level::High } else { Level::Low };
        Some((self.external(HBLK)?, h1))
    }

    fn external(&self, block: Block) -> Option<Polarity> {
        (self.image.get(block.dir) == 1).then(|| polarity(self.image.get(block.pol())))
    }

    fn regions<T: Copy>(
        &self,
        block: Block,
        of: fn(Sequence) -> T,
    ) -> Option<RegionList<(u16, T)>> {
        let get = |field| self.image.get(field);
        let region = |index, line| {
            let [polarity, first, second] = block.sequence(get(block.sptr(index)).into()).map(get);
            Ok::<_, Infallible>((line, of(Sequence { polarity: polarity == 1, first, second })))
        };
        let Ok(regions) = RegionList::read(|index| Ok(get(block.scp(index))), region);
        self.external(block).is_none().then_some(regions)
    }
}

const fn polarity(bit: u16) -> Polarity {
    if bit == 1 { Polarity::ActiveHigh } else { Polarity::ActiveLow }
}

/// Where a clamp or blanking signal comes from.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[allow(dead_code)] // Only printed.
enum Source<'a, T, E> {
    Internal(&'a [(u16, T)]),
    External(E),
}

fn source<'a, T, E>(
    regions: &'a Option<impl Deref<Target = [(u16, T)]>>,
    external: Option<E>,
) -> Source<'a, T, E> {
    external.map_or(Source::Internal(regions.as_deref().unwrap_or_default()), Source::External)
}

show!(Config<P>, |config|
    // Nothing below differs between the parts.
    let Config { clock, next_field, image, .. } = *config;
    let c = Config::<Ad9849> { clock, next_field, image, part: PhantomData };
    let [clpob, clpdm, pblk] = [Signal::ObClamp, Signal::DummyClamp, Signal::PreBlank];
{
    pixel_clock: c.pixel_clock(),
    gain: c.gain(),
    black_level_code: c.black_level_code(),
    black_clamp: c.black_clamp(),
    pxga_enabled: c.pxga_enabled(),
    pxga_gains: c.pxga_gains(),
    steering: c.steering(),
    power_mode: c.power_mode(),
    outputs_enabled: c.outputs_enabled(),
    data_output: c.data_output(),
    dc_restore_in_blanking: c.dc_restore_in_blanking(),
    sync_polarity: c.sync_polarity(),
    next_field: c.next_field(),
    update_line: c.update_line(),
    h1_rise: c.edge(Edge::H1Rise),
    h1_fall: c.edge(Edge::H1Fall),
    rg_rise: c.edge(Edge::RgRise),
    rg_fall: c.edge(Edge::RgFall),
    shp: c.edge(Edge::Shp),
    shd: c.edge(Edge::Shd),
    data_out: c.edge(Edge::DataOut),
    h1_inverted: c.h1_inverted(),
    rg_inverted: c.rg_inverted(),
    h_drive: [Output::H1, Output::H2, Output::H3, Output::H4].map(|output| c.drive(output)),
    rg_drive: c.drive(Output::Rg),
    clpob: source(&c.pulse_regions(clpob), c.pulse_external(clpob)),
    clpdm: source(&c.pulse_regions(clpdm), c.pulse_external(clpdm)),
    pblk: source(&c.pulse_regions(pblk), c.pulse_external(pblk)),
    hblk: source(&c.blanking_regions(), c.blanking_external()),
    blanking_retimed: c.blanking_retimed(),
});
