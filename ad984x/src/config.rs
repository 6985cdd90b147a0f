//! Checked settings.

use core::marker::PhantomData;

use afe_common::adi::Output;
use afe_common::internal::adi::edge::PixelClock;
use afe_common::internal::adi::{drive, edge, pxga};
use afe_common::internal::burst::{BurstShadow, Image};
use afe_common::internal::{Recording, gain_of, level_of};
use afe_common::{Gain, Hertz, Invalid, Lsb, Microamps, Picos};

use crate::registers::{self, CCDGAIN, DEFAULTS, FIELDVAL, LAYOUT, REFBLACK, SAMPLING, WORDS};
use crate::{Ad984x, Builder, Edge, FieldParity};

/// A checked value for every register of the part `P`.
///
/// Wrap the builder in [`checked!`](crate::checked) and a bad value does not compile:
///
/// ```compile_fail,E0080
/// # use ad984x::*;
/// // pixel clock is 30 MHz; allowed: 0.001 MHz to 20 MHz
/// const CONFIG: Config<Ad9848> = checked!(Config::builder(Hertz::mhz(30)).build());
/// ```
///
/// Nor does a bad combination:
///
/// ```compile_fail,E0080
/// # use ad984x::*;
/// // SHP-to-SHD spacing is 5.555 ns; allowed: 13 ns to 32.638 ns
/// const CONFIG: Config<Ad9849> =
///     checked!(Config::builder(Hertz::mhz(30)).edge(Edge::Shp, 40).build());
/// ```
///
/// ```compile_fail,E0080
/// # use ad984x::*;
/// // CLPDM width[0] is 3 px; allowed: 4 px to 4095 px
/// const CONFIG: Config<Ad9849> = checked!(
///     Config::builder(Hertz::mhz(30)).pulse(Signal::DummyClamp, Pulse::active(10..13)).build()
/// );
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Config<P> {
    pub(crate) clock: PixelClock,
    /// FIELDVAL is a command, so the image has no value for it.
    pub(crate) next_field: FieldParity,
    pub(crate) image: Image<WORDS>,
    pub(crate) part: PhantomData<P>,
}

impl<P: Ad984x> Config<P> {
    /// Starts from the reset values, with the outputs enabled, for a CLI of `pixel_clock`.
    pub const fn builder(pixel_clock: Hertz) -> Builder<P> {
        let (clock, next_field) = (PixelClock::new(pixel_clock), FieldParity::Even);
        Builder::new(Self { clock, next_field, image: DEFAULTS, part: PhantomData })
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

    /// The VGA's gain.
    pub const fn gain(&self) -> Gain {
        gain_of(P::GAIN, self.image.get(CCDGAIN))
    }

    /// The output for a black pixel.
    pub const fn black_level(&self) -> Lsb {
        level_of(P::BLACK_LEVEL, self.image.get(REFBLACK))
    }

    /// The four PxGA gains.
    pub fn pxga_gains(&self) -> [Gain; 4] {
        pxga::gains_of(const { &pxga::table(P::PXGA) }, self.pxga_codes())
    }

    /// An output's drive current.
    pub const fn drive(&self, output: Output) -> Microamps {
        drive::current(self.image.get(registers::drive(output)))
    }

    /// An edge's position, 0 to 47.
    pub const fn edge(&self, edge: Edge) -> u8 {
        edge::position(self.image.get(registers::edge(edge)))
    }

    /// An edge's time from the start of the pixel period, which lags CLI by about 6 ns.
    pub const fn edge_time(&self, edge: Edge) -> Picos {
        self.clock.time(self.edge(edge))
    }

    /// The positions to which `edge` can move while the other edges stay, in rising order.
    pub fn legal_positions(&self, edge: Edge) -> impl Iterator<Item = u8> + use<P> {
        let config = *self;
        (0..edge::POSITIONS).filter(move |&at| config.to_builder().edge(edge, at).build().is_ok())
    }

    /// The rules that span settings.
    #[inline(always)]
    pub(crate) const fn check(&self) -> Result<(), Invalid> {
        let [shp, shd] = SAMPLING;
        self.clock.check_sampling(
            self.image.get(shp),
            self.image.get(shd),
            const { &edge::spacings(P::MIN_SHP_TO_SHD) },
        )
    }

    /// Without what a copy of a running driver's words also has: its marks, and FIELDVAL's data.
    pub(crate) const fn settings_only(mut self) -> Self {
        self.image = self.image.unmarked();
        self.image.keep(FIELDVAL.slot as usize, 0);
        self
    }

    #[doc(hidden)]
    pub const fn record<const SIZE: usize>(&self, recording: Recording<SIZE>) -> Recording<SIZE> {
        let mut words = BurstShadow::new(&self.image);
        words.forget(&LAYOUT);
        words.command(FIELDVAL.slot as usize, self.next_field as u8);
        words.record(&LAYOUT, recording)
    }
}
