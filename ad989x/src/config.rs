//! Checked settings.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use afe_common::adi::Output;
use afe_common::internal::adi::edge::PixelClock;
use afe_common::internal::adi::{drive, edge, pxga};
use afe_common::internal::burst::BurstShadow;
use afe_common::internal::{BurstBuffer, Recording, attempt, check, gain_of, level_of, next_burst};
use afe_common::{Gain, Hertz, Invalid, Lsb, Microamps, Picos};

use crate::map::{NOT_IN_MAP, Values, View};
use crate::registers::{self, *};
use crate::shutter::{self, Hook};
use crate::{Ad989x, Builder, Edge, Map, clamp_rule};

/// Checked values for some or all of the registers in a [`Map`] of the part `P`.
///
/// We know few reset values, so a register has a value only if the builder or the map gave it one.
/// The others are never written, and their getters fail.
///
/// Wrap the builder in [`checked!`](crate::checked) and a bad value does not compile, nor does a
/// setting whose register the map lacks:
///
/// ```compile_fail,E0080
/// # use ad989x::*;
/// static MAP: Map = checked!(Map::new(&[]));
/// // CCDGAIN: not in the register map; `Builder::missing` lists all that it lacks
/// const CONFIG: Config<Ad9895> =
///     checked!(Config::builder(Hertz::mhz(30), &MAP).gain(Gain::from_db(12)).build());
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Config<P> {
    pub(crate) map: &'static Map,
    pub(crate) boot_script: &'static [(u16, u16)],
    pub(crate) clock: PixelClock,
    pub(crate) hook: Hook<P>,
    pub(crate) values: Values,
    pub(crate) part: PhantomData<P>,
}

impl<P: Ad989x> Config<P> {
    /// Starts from the map's defaults, with the outputs enabled, for a pixel rate of `pixel_clock`.
    pub const fn builder(pixel_clock: Hertz, map: &'static Map) -> Builder<P> {
        let (clock, values) = (PixelClock::new(pixel_clock), Values::defaults(&map.places));
        let hook = Hook(None);
        Builder::new(Self { map, boot_script: &[], clock, hook, values, part: PhantomData })
            .accept(edge::check_pixel_clock(pixel_clock, P::MAX_PIXEL_CLOCK))
    }

    /// Starts from these settings.
    pub const fn to_builder(self) -> Builder<P> {
        Builder::new(self)
    }

    /// The pixel rate.
    pub const fn pixel_clock(&self) -> Hertz {
        self.clock.rate()
    }

    /// The register map.
    pub const fn map(&self) -> &'static Map {
        self.map
    }

    /// The VGA's gain.
    pub const fn gain(&self) -> Result<Gain, Invalid> {
        Ok(gain_of(P::GAIN, attempt!(self.get(CCDGAIN))))
    }

    /// The output for a black pixel.
    pub const fn black_level(&self) -> Result<Lsb, Invalid> {
        Ok(level_of(P::BLACK_LEVEL, attempt!(self.get(REFBLACK))))
    }

    /// The four PxGA gains.
    pub fn pxga_gains(&self) -> Result<[Gain; 4], Invalid> {
        Ok(pxga::gains_of(const { &pxga::table(P::PXGA) }, self.pxga_codes()?))
    }

    /// An output's drive current.
    pub const fn drive(&self, output: Output) -> Result<Microamps, Invalid> {
        Ok(drive::current(attempt!(self.get(registers::drive(output)))))
    }

    /// An edge's position, 0 to 47.
    pub const fn edge(&self, edge: Edge) -> Result<u8, Invalid> {
        Ok(edge::position(attempt!(self.get(registers::edge(edge)[0]))))
    }

    /// An edge's time from the start of the pixel period, which lags CLI by about 6 ns.
    pub const fn edge_time(&self, edge: Edge) -> Result<Picos, Invalid> {
        Ok(self.clock.time(attempt!(self.edge(edge))))
    }

    /// The positions to which `edge` can move while the other edges stay, in rising order.
    pub fn legal_positions(&self, edge: Edge) -> impl Iterator<Item = u8> + use<P> {
        let ([first, second], clock) = (registers::edge(edge), self.clock);
        let is_writable = |register| self.map.places.writable(&self.values.known, register).is_ok();
        let end = if is_writable(first) && is_writable(second) { edge::POSITIONS } else { 0 };
        let (shp, shd) = (self.value(SHPPOSLOC), self.value(SHDPOSLOC));
        (0..end).filter(move |&at| match (edge, edge::code(at).ok()) {
            (Edge::Shp, code) => Self::check_sampling(clock, [code, shd]).is_ok(),
            (Edge::Shd, code) => Self::check_sampling(clock, [shp, code]).is_ok(),
            _ => true,
        })
    }

    /// The value of a register, the driver's or your own, by its name in the map.
    pub const fn register(&self, name: &'static str) -> Result<u16, Invalid> {
        self.get(attempt!(self.map.setting(name)))
    }

    pub(crate) const fn value(&self, register: Register) -> Option<u16> {
        self.values.get(&self.map.places, register)
    }

    pub(crate) const fn get(&self, register: Register) -> Result<u16, Invalid> {
        match self.value(register) {
            Some(value) => Ok(value),
            None => Err(no_value(self.map, register, self.map.const_name(register))),
        }
    }

    pub(crate) const fn view(&self) -> View<'_> {
        let Values { known, image, lines, .. } = &self.values;
        View { map: self.map, known, image, lines: *lines, patch: None, below: None }
    }

    /// What a driver that has `old` will have once it has taken these settings.
    pub(crate) const fn view_over<'a>(&'a self, old: &'a View<'a>) -> View<'a> {
        let lines = if self.values.lines > 0 { self.values.lines } else { old.lines };
        View { lines, below: Some(old), ..self.view() }
    }

    /// Has a driver keep the shutter's rules, however its registers have come by their values.
    pub(crate) const fn finish(&mut self) {
        self.values.detach();
        if self.value(SUBCKNUM).is_some() || self.value(MASTER).is_some() {
            self.hook = Hook(Some(shutter::on_event));
        }
    }

    /// The rules that span settings.
    pub(crate) const fn check(&self) -> Result<(), Invalid> {
        attempt!(self.check_whole());
        attempt!(clamp_rule::check(&self.view(), None));
        attempt!(shutter::check(&self.view(), self.pixel_clock()));
        Self::check_sampling(self.clock, [self.value(SHPPOSLOC), self.value(SHDPOSLOC)])
    }

    /// Refuses to send a word of which some bits would be made up.
    pub(crate) const fn check_whole(&self) -> Result<(), Invalid> {
        let Some(register) = self.values.first_made_up(&self.map.places) else {
            return Ok(());
        };
        Err(check::broken_rule(self.map.const_name(register), MADE_UP))
    }

    /// The spacing of SHP's and SHD's codes, if both have one.
    pub(crate) const fn check_sampling(
        clock: PixelClock,
        codes: [Option<u16>; 2],
    ) -> Result<(), Invalid> {
        let [Some(shp), Some(shd)] = codes else {
            return Ok(());
        };
        clock.check_sampling(shp, shd, const { &edge::spacings(P::MIN_SHP_TO_SHD) })
    }

    #[doc(hidden)]
    pub const fn record<const SIZE: usize>(
        &self,
        mut recording: Recording<SIZE>,
    ) -> Recording<SIZE> {
        let (mut script, mut buffer) = (self.boot_script, BurstBuffer::new());
        while let words @ 1.. =
            next_burst(&mut script, ADDRESS_BITS, recording.limits(), &mut buffer)
        {
            recording.push(buffer.frame(), words);
        }
        let mut words = BurstShadow::new(&self.values.image);
        words.forget(&self.map.places.layout);
        words.record(&self.map.places.layout, recording)
    }

    /// Each register that has a value.
    fn settings(&self) -> impl Iterator<Item = (&'static str, u16)> + '_ {
        let setting = |register| Some((self.map.name(register), self.get(register).ok()?));
        self.values.known.iter().filter_map(setting)
    }
}

pub const MADE_UP: &str = "it goes out with a word that is set, so it needs a value too";

/// Why a register cannot be read or partly changed.
pub const fn no_value(map: &Map, register: Register, name: &'static str) -> Invalid {
    let rule = match map.places.field(register) {
        Some(_) => "neither the config nor the map gives it a value",
        None => NOT_IN_MAP,
    };
    check::broken_rule(name, rule)
}

impl<P> Hash for Config<P> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.clock, self.boot_script, &self.values.image).hash(state);
    }
}

impl<P: Ad989x> fmt::Debug for Config<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entry(&"pixel clock", &self.clock.rate())
            .entry(&"boot script", &self.boot_script)
            .entries(self.settings())
            .finish()
    }
}

#[cfg(feature = "defmt")]
impl<P: Ad989x> defmt::Format for Config<P> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=str} at {}", P::NAME, self.clock.rate());
        for (name, value) in self.settings() {
            defmt::write!(f, ", {=str} = {=u16}", name, value);
        }
    }
}
