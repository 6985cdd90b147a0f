//! Checked settings.

use core::marker::PhantomData;
use core::ops::RangeInclusive;

use afe_common::internal::word::{Field, Image};
use afe_common::internal::{Recording, WordBuffer, gain_of, level_of, show};

use crate::part::adc_phase_field;
use crate::registers::*;
use crate::shadow::Shadow;
use crate::*;

/// A checked value for every register of the part `P`.
///
/// Each getter has the name of the [`Builder`]'s setter. A code that the data manual does not list,
/// which only a raw write can give, reads as the reset value.
///
/// Wrap the builder in [`checked!`](crate::checked) and a bad value or combination does not
/// compile:
///
/// ```compile_fail,E0080
/// # use vsp226x::*;
/// const FIELD: FieldTiming = FieldTiming::new(525, Nanos::us(64));
/// // shutter count is 523; allowed: 0 to 522
/// const CONFIG: Config<Vsp2265> =
///     checked!(Config::builder(Hertz::mhz(18), FIELD).shutter_count(523).build());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Config<P> {
    pub(crate) image: Image<WORDS>,
    pub(crate) pixel_clock: Hertz,
    pub(crate) field: FieldTiming,
    /// For `Debug`, which has no bound on `P`.
    is_vsp2264: bool,
    part: PhantomData<P>,
}

impl<P: Vsp226x> Config<P> {
    /// Starts from the reset values, for a `pixel_clock` (half of MCLK) of 12 MHz to 25 MHz.
    ///
    /// The shutter count resets to 473, so a field of fewer than 476 lines needs an
    /// [`exposure`](Builder::exposure) of its own.
    pub const fn builder(pixel_clock: Hertz, field: FieldTiming) -> Builder<P> {
        Self::new(P::TABLE.defaults, pixel_clock, field).to_builder()
    }

    /// Starts from these settings.
    pub const fn to_builder(self) -> Builder<P> {
        Builder { config: self, refused: None }
    }

    /// The pixel rate.
    pub const fn pixel_clock(&self) -> Hertz {
        self.pixel_clock
    }

    /// The VD and HD that these settings were checked against.
    pub const fn field_timing(&self) -> FieldTiming {
        self.field
    }

    /// The PGA's gain.
    pub const fn gain(&self) -> Gain {
        gain_of(P::GAIN, self.image.get(GAIN))
    }

    /// The PGA's code.
    pub const fn gain_code(&self) -> u16 {
        self.image.get(GAIN)
    }

    /// The output for a black pixel.
    pub const fn black_level(&self) -> Lsb {
        level_of(P::BLACK_LEVEL, self.image.get(OB_LEVEL))
    }

    /// The black level's code.
    pub const fn black_level_code(&self) -> u16 {
        self.image.get(OB_LEVEL)
    }

    /// The polarity of SHP and SHD.
    pub const fn sampling_polarity(&self) -> Polarity {
        polarity(self.is_set(SHP_SHD_POLARITY))
    }

    /// The polarity of CLPOB.
    pub const fn ob_clamp_polarity(&self) -> Polarity {
        polarity(self.is_set(CLPOB_POLARITY))
    }

    /// The polarity of CLPDM.
    pub const fn dummy_clamp_polarity(&self) -> Polarity {
        polarity(self.is_set(CLPDM_POLARITY))
    }

    /// The delay added to the data outputs.
    pub const fn output_delay(&self) -> OutputDelay {
        use OutputDelay::*;
        self.pick(OUTPUT_DELAY, [Ns0, Ns5, Ns10, Ns13])
    }

    /// Whether the front end is in standby.
    pub const fn standby(&self) -> bool {
        self.is_set(STANDBY)
    }

    /// Whether the timing generator's clocks run. The chip takes both bits for mode 1.
    pub const fn power_save(&self) -> PowerSave {
        use PowerSave::*;
        self.pick(PWSV, [Off, Mode1, Mode2, Mode1])
    }

    /// How the CCD is read out.
    pub const fn drive_mode(&self) -> DriveMode<P> {
        DriveMode::of(self.image.get(DRV))
    }

    /// Which field is read out.
    pub const fn field_select(&self) -> FieldSelect {
        use FieldSelect::*;
        self.pick(CHMOD, [FromSync, Odd, FromSync, Even])
    }

    /// The polarity of VD and HD.
    pub const fn sync_polarity(&self) -> Polarity {
        polarity(!self.is_set(POLHV))
    }

    /// The electronic shutter's count of SUB pulses.
    pub const fn shutter_count(&self) -> u16 {
        self.image.get(ES) + if P::IS_VSP2264 { self.image.get(ES10) << 10 } else { 0 }
    }

    /// The lines for which the shutter lets the sensor integrate. Long integration adds to that.
    pub const fn exposure_lines(&self) -> u16 {
        self.field.complement(self.shutter_count())
    }

    /// The same as a time.
    pub const fn exposure(&self) -> Nanos {
        self.field.duration(self.exposure_lines())
    }

    /// The exposures that the shutter can give in this field, as
    /// [`Exposure::split`](crate::Exposure::split) takes them.
    pub const fn exposure_lines_range(&self) -> RangeInclusive<u16> {
        self.field.exposure_lines_range::<P>()
    }

    /// Whether the readout pulses are held off.
    pub const fn long_integration(&self) -> bool {
        self.is_set(CHDEL)
    }

    /// The HD at which SUBSW rises in a still capture.
    pub const fn subsw_position(&self) -> u16 {
        self.image.get(SUBSW)
    }

    /// The lines from SUBSW's rise to the fast transfer.
    pub const fn fast_transfer_delay(&self) -> u16 {
        self.image.get(STVV)
    }

    /// An edge's register code.
    pub const fn edge_code(&self, edge: Edge) -> u16 {
        self.image.get(edge.field())
    }

    /// An edge's offset from its typical position.
    pub const fn edge_offset(&self, edge: Edge) -> Picos {
        edge.offset(self.image.get(edge.field()))
    }

    /// ADCCK's phase.
    pub const fn adc_phase(&self) -> AdcPhase {
        use AdcPhase::*;
        self.pick(adc_phase_field::<P>(), [Deg0, Deg90, Deg180, Deg270])
    }

    /// Where a clock comes from, and whether its pin shows it.
    pub const fn routing(&self, clock: Clock<P>) -> Routing {
        Routing::of(self.image.get(clock.field()), clock.field())
    }

    /// Whether a signal comes from a test pin.
    pub const fn signal_external(&self, signal: Signal) -> bool {
        self.is_set(SIGNAL_EXT[signal.index()])
    }

    /// Which signals the two shared test pins carry.
    pub const fn test_pins(&self) -> TestPins {
        match self.image.get(TP23) {
            0b001 => TestPins::ShpAndShd,
            0b110 => TestPins::ObClampAndDummyClamp,
            0b111 => TestPins::PreBlankAndDummyClamp,
            _ => TestPins::Open,
        }
    }

    #[doc(hidden)]
    pub const fn record<const SIZE: usize>(&self, mut into: Recording<SIZE>) -> Recording<SIZE> {
        let (mut shadow, mut buffer) = (Shadow::new(self), WordBuffer::new());
        while shadow.encode_next(&mut buffer) {
            into.push(buffer.frame(), 1);
        }
        into
    }

    pub(crate) const fn new(image: Image<WORDS>, pixel_clock: Hertz, field: FieldTiming) -> Self {
        Self { image, pixel_clock, field, is_vsp2264: P::IS_VSP2264, part: PhantomData }
    }

    const fn is_set(&self, bit: Field) -> bool {
        self.image.get(bit) == 1
    }

    const fn pick<T: Copy>(&self, two_bits: Field, choices: [T; 4]) -> T {
        choices[self.image.get(two_bits) as usize % 4]
    }
}

/// # VSP2264 only
impl Config<Vsp2264> {
    /// Whether the optical-black line after the readout gets CPOB pulses.
    pub const fn vertical_ob_clamp(&self) -> bool {
        self.is_set(OBSEL2)
    }

    /// Whether CLPD carries on through vertical blanking.
    pub const fn continuous_dummy_clamp(&self) -> bool {
        self.is_set(CLPDSEL)
    }

    /// Whether the FINDX pin shows the field.
    pub const fn field_index(&self) -> bool {
        !self.is_set(FINDX)
    }
}

/// # VSP2265 only
impl Config<Vsp2265> {
    /// The sensor.
    pub const fn ccd_model(&self) -> CcdModel {
        if self.image.get(CCD) == CcdModel::Ccd2B as u16 {
            CcdModel::Ccd2B
        } else {
            CcdModel::Ccd2A
        }
    }

    /// Where in the line the SUB pulse falls.
    pub const fn sub_position(&self) -> SubPosition {
        use SubPosition::*;
        self.pick(DD, [A, B, C, D])
    }

    /// The level of the SUBSW2 pin.
    pub const fn subsw2(&self) -> Subsw2 {
        use Subsw2::*;
        self.pick(SUB2, [FromDriveMode, FromDriveMode, Low, High])
    }

    /// The strobe's position and width, if it is on.
    pub const fn strobe(&self) -> Option<(u16, u16)> {
        if self.is_set(STROBE) { Some((self.image.get(ST), self.image.get(SWT))) } else { None }
    }

    /// The stages that the zoom skips, if it is on.
    pub const fn zoom(&self) -> Option<u16> {
        if self.is_set(ZOOM) { Some(self.image.get(EZ)) } else { None }
    }

    /// Whether H2 comes from TP1.
    pub const fn h2_external(&self) -> bool {
        self.is_set(H2_EXT)
    }

    /// Which signal TP1 carries.
    pub const fn test_pin_1(&self) -> TestPin1 {
        if self.is_set(TP01) { TestPin1::H2 } else { TestPin1::R }
    }
}

const fn polarity(is_active_high: bool) -> Polarity {
    if is_active_high { Polarity::ActiveHigh } else { Polarity::ActiveLow }
}

const EDGES: [Edge; 6] = [Edge::H1, Edge::H2, Edge::RFall, Edge::Shp, Edge::Shd, Edge::Adcck];
const SIGNALS: [Signal; 3] = [Signal::ObClamp, Signal::DummyClamp, Signal::PreBlank];

show!(Config<P>, |any|
    let (is_2264, is_2265) = (any.is_vsp2264, !any.is_vsp2264);
    let a = Config::<Vsp2264>::new(any.image, any.pixel_clock, any.field);
    let b = Config::<Vsp2265>::new(any.image, any.pixel_clock, any.field);
{
    pixel_clock: a.pixel_clock(),
    field_timing: a.field_timing(),
    gain: a.gain(),
    black_level: if is_2264 { a.black_level() } else { b.black_level() },
    sampling_polarity: a.sampling_polarity(),
    ob_clamp_polarity: a.ob_clamp_polarity(),
    dummy_clamp_polarity: a.dummy_clamp_polarity(),
    output_delay: a.output_delay(),
    standby: a.standby(),
    power_save: a.power_save(),
    drive_mode: a.drive_mode(),
    field_select: a.field_select(),
    sync_polarity: a.sync_polarity(),
    exposure: if is_2264 { a.exposure() } else { b.exposure() },
    shutter_count: if is_2264 { a.shutter_count() } else { b.shutter_count() },
    long_integration: a.long_integration(),
    subsw_position: a.subsw_position(),
    fast_transfer_delay: a.fast_transfer_delay(),
    adc_phase: if is_2264 { a.adc_phase() } else { b.adc_phase() },
    test_pins: a.test_pins(),
    edge_offset: EDGES.map(|edge| (edge, a.edge_offset(edge))),
    routing if is_2264: [Clock::SHP, Clock::SHD, Clock::ADCCK].map(|c| (c, a.routing(c))),
    routing if is_2265:
        [Clock::SHP, Clock::SHD, Clock::ADCCK, Clock::H1, Clock::R].map(|c| (c, b.routing(c))),
    signal_external: SIGNALS.map(|signal| (signal, a.signal_external(signal))),
    vertical_ob_clamp if is_2264: a.vertical_ob_clamp(),
    continuous_dummy_clamp if is_2264: a.continuous_dummy_clamp(),
    field_index if is_2264: a.field_index(),
    ccd_model if is_2265: b.ccd_model(),
    sub_position if is_2265: b.sub_position(),
    subsw2 if is_2265: b.subsw2(),
    strobe if is_2265: b.strobe(),
    zoom if is_2265: b.zoom(),
    h2_external if is_2265: b.h2_external(),
    test_pin_1 if is_2265: b.test_pin_1(),
});
