//! Every setting, in datasheet terms and physical units.

use afe_common::adi::{Blanking, CcdLayout, DataOutput, Output, Pulse, Steering};
use afe_common::internal::adi::{Regions, drive, edge, pxga};
use afe_common::internal::burst::Field;
use afe_common::internal::{attempt, check};
use afe_common::{Gain, Invalid, Level, Lsb, Microamps, Picos, Polarity, Signal};

use crate::registers::{self, Block, *};
use crate::{Ad984x, Config, Edge, FieldParity, PowerMode};

/// Makes a [`Config`], in `const` code or at run time. [`build`](Self::build) reports the first
/// setting that was refused.
///
/// Each setting says when a change to it reaches a running chip: *at once*, when the latch rises,
/// or *at VD*, on the [`update_line`](Self::update_line) of the next field.
#[derive(Clone, Copy, Debug)]
#[must_use = "a builder does nothing until you call `.build()`"]
pub struct Builder<P> {
    config: Config<P>,
    refused: Option<Invalid>,
}

impl<P: Ad984x> Builder<P> {
    /// Checks the settings against each other and gives the config.
    pub const fn build(self) -> Result<Config<P>, Invalid> {
        if let Some(invalid) = self.refused {
            return Err(invalid);
        }
        attempt!(self.config.check());
        Ok(self.config)
    }

    /// The VGA's gain, -0.4 dB to 36.174 dB, to the nearest code. The datasheet specifies the
    /// amplifier from 2 dB up. At VD.
    #[doc(alias("ccdgain", "VGA"))]
    pub const fn gain(self, gain: Gain) -> Self {
        self.try_put(CCDGAIN, P::GAIN.code(gain))
    }

    /// The VGA's code, 0 to 1023. At VD.
    pub const fn gain_code(self, code: u16) -> Self {
        self.try_put(CCDGAIN, check::at_most("gain code", code, P::GAIN.max_code()))
    }

    /// The output for a black pixel: up to 63.75 LSB on the AD9848 and 255 LSB on the AD9849.
    /// At VD.
    #[doc(alias = "refblack")]
    pub const fn black_level(self, level: Lsb) -> Self {
        self.try_put(REFBLACK, P::BLACK_LEVEL.code(level))
    }

    /// The black level's code, 0 to 255. At VD.
    pub const fn black_level_code(self, code: u16) -> Self {
        self.try_put(REFBLACK, check::at_most("black level code", code, P::BLACK_LEVEL.max_code()))
    }

    /// Whether the black-level loop runs. Without it, the black level is a plain offset. At once.
    #[doc(alias = "disblack")]
    pub const fn black_clamp(self, enabled: bool) -> Self {
        self.put(DISBLACK, !enabled as u16)
    }

    /// The four PxGA gains, -2 dB to 10 dB, each to the nearest code. At VD. This also enables the
    /// PxGA; [`steering`](Self::steering) decides which pixel gets which gain.
    #[doc(alias = "pxga gain")]
    pub const fn pxga_gains(self, gains: [Gain; 4]) -> Self {
        match pxga::codes(P::PXGA, gains) {
            Ok(codes) => self.pxga_codes(codes),
            Err(invalid) => self.refuse(invalid),
        }
    }

    /// The four PxGA codes, 0 to 63, in two's complement around 4 dB. At VD. This also enables the
    /// PxGA.
    pub const fn pxga_codes(mut self, codes: [u16; 4]) -> Self {
        if let Err(invalid) = pxga::gains(P::PXGA, codes) {
            return self.refuse(invalid);
        }
        let mut channel = 0;
        while channel < codes.len() {
            self.config.image.set(PXGA_GAIN[channel], codes[channel]);
            channel += 1;
        }
        self.pxga_enabled(true)
    }

    /// Whether the PxGA is on. At once.
    #[doc(alias = "enablepxga")]
    pub const fn pxga_enabled(self, enabled: bool) -> Self {
        self.put(ENABLEPXGA, enabled as u16)
    }

    /// Which pixel gets which PxGA gain. At once.
    #[doc(alias = "ctlmode")]
    pub const fn steering(self, steering: Steering) -> Self {
        self.put(STEERING, steering as u16)
    }

    /// How much of the front end is powered. At once.
    #[doc(alias("oprmode", "powerdown"))]
    pub const fn power_mode(self, mode: PowerMode) -> Self {
        self.put(POWERDOWN, mode as u16)
    }

    /// Whether the clock and data outputs run, or rest at a DC level. At VD.
    #[doc(alias = "out_cont")]
    pub const fn outputs_enabled(self, enabled: bool) -> Self {
        self.put(OUT_CONT, enabled as u16)
    }

    /// Whether the data pins are latched, transparent or three-stated. At once.
    #[doc(alias("outputlat", "tristateout"))]
    pub const fn data_output(self, output: DataOutput) -> Self {
        self.put(OUTPUTLAT_TRISTATEOUT, output as u16)
    }

    /// Whether CCDIN's DC restore keeps working during PBLK. At VD.
    #[doc(alias = "disablerestore")]
    pub const fn dc_restore_in_blanking(self, enabled: bool) -> Self {
        self.put(DISABLERESTORE, !enabled as u16)
    }

    /// The polarity of the VD and HD inputs. At once.
    #[doc(alias = "vdhdpol")]
    pub const fn sync_polarity(self, polarity: Polarity) -> Self {
        self.put(VDHDPOL, polarity as u16)
    }

    /// Which field comes next, for interlaced steering. At once.
    #[doc(alias = "fieldval")]
    pub const fn next_field(self, field: FieldParity) -> Self {
        self.put(FIELDVAL, field as u16)
    }

    /// The line of the field, 0 to 4095, on which the registers that wait for VD change. At VD.
    #[doc(alias = "update")]
    pub const fn update_line(self, line: u16) -> Self {
        self.try_put(UPDATE, check::at_most("update line", line, UPDATE.max()))
    }

    /// Puts an edge on a position, 0 to 47. At once, but [`Edge::DataOut`] at VD.
    ///
    /// SHD must follow SHP by [`MIN_SHP_TO_SHD`](Ad984x::MIN_SHP_TO_SHD).
    #[doc(alias("POSLOC", "NEGLOC"))]
    pub const fn edge(self, edge: Edge, position: u8) -> Self {
        self.try_put(registers::edge(edge), edge::code(position))
    }

    /// Puts an edge on the position nearest to a time within the pixel period. It takes effect as
    /// [`edge`](Self::edge) does.
    pub const fn edge_time(self, edge: Edge, time: Picos) -> Self {
        match edge::nearest(time, self.config.pixel_clock) {
            Ok(position) => self.edge(edge, position),
            Err(invalid) => self.refuse(invalid),
        }
    }

    /// Inverts the horizontal clocks. At once.
    #[doc(alias("h1pol", "h12pol"))]
    pub const fn h1_inverted(self, inverted: bool) -> Self {
        self.put(H1POL, inverted as u16)
    }

    /// Inverts the reset gate. At once.
    #[doc(alias = "rgpol")]
    pub const fn rg_inverted(self, inverted: bool) -> Self {
        self.put(RGPOL, inverted as u16)
    }

    /// An output's drive current, up to 24.5 mA, to the nearest 3.5 mA. Zero three-states it.
    /// At once.
    #[doc(alias = "DRV")]
    pub const fn drive(self, output: Output, current: Microamps) -> Self {
        self.try_put(registers::drive(output), drive::code(current))
    }

    /// An output's drive code, 0 to 7. At once.
    pub const fn drive_code(self, output: Output, code: u16) -> Self {
        self.try_put(registers::drive(output), drive::check_code(code))
    }

    /// Generates a signal on the chip, the same on every line. At VD.
    pub const fn pulse(self, signal: Signal, pulse: Pulse) -> Self {
        self.pulse_regions(signal, &[(0, pulse)])
    }

    /// Generates a signal on the chip, in up to four regions. Each is its first line and its
    /// pulse; the first starts at line 0 and the rest follow in order. At VD.
    #[doc(alias("SCP", "SPTR"))]
    pub const fn pulse_regions(self, signal: Signal, regions: &[(u16, Pulse)]) -> Self {
        self.internal(registers::block(signal), Regions::of_pulses(signal, regions))
    }

    /// Takes a signal from its pin, as the chip does after reset. At VD.
    #[doc(alias("clpobdir", "clpdmdir", "pblkdir", "clpobpol", "clpdmpol", "pblkpol"))]
    pub const fn pulse_external(self, signal: Signal, polarity: Polarity) -> Self {
        self.external(registers::block(signal), polarity)
    }

    /// Generates HBLK on the chip, the same on every line. At VD.
    #[doc(alias = "HBLK")]
    pub const fn blanking(self, blanking: Blanking) -> Self {
        self.blanking_regions(&[(0, blanking)])
    }

    /// Generates HBLK on the chip, in regions as for [`pulse_regions`](Self::pulse_regions). At VD.
    pub const fn blanking_regions(self, regions: &[(u16, Blanking)]) -> Self {
        self.internal(HBLK, Regions::of_blankings(regions))
    }

    /// Takes HBLK from its pin, as the chip does after reset, and holds H1 and H3 at the level
    /// `h1` while it is active. At VD.
    #[doc(alias("hblkdir", "hblkpol", "hblkextmask"))]
    pub const fn blanking_external(self, polarity: Polarity, h1: Level) -> Self {
        self.external(HBLK, polarity).put(HBLKEXTMASK, h1 as u16)
    }

    /// Whether HBLK is re-timed to the H1 clock. At once.
    #[doc(alias = "hblkretime")]
    pub const fn blanking_retimed(self, retimed: bool) -> Self {
        self.put(HBLKRETIME, retimed as u16)
    }

    /// Generates CLPOB, CLPDM, PBLK and HBLK on the chip to suit a CCD. At VD.
    pub const fn ccd_layout(self, ccd: CcdLayout) -> Self {
        self.signal_for(&ccd, Signal::ObClamp)
            .signal_for(&ccd, Signal::DummyClamp)
            .signal_for(&ccd, Signal::PreBlank)
            .blanking(ccd.blanking())
    }
}

impl<P: Ad984x> Builder<P> {
    pub(crate) const fn new(config: Config<P>) -> Self {
        let builder = Self { config, refused: None };
        match edge::check_pixel_clock(config.pixel_clock, P::MAX_PIXEL_CLOCK) {
            Ok(()) => builder,
            Err(invalid) => builder.refuse(invalid),
        }
    }

    const fn refuse(mut self, invalid: Invalid) -> Self {
        if self.refused.is_none() {
            self.refused = Some(invalid);
        }
        self
    }

    const fn put(mut self, field: Field, value: u16) -> Self {
        self.config.image.set(field, value);
        self
    }

    const fn try_put(self, field: Field, value: Result<u16, Invalid>) -> Self {
        match value {
            Ok(value) => self.put(field, value),
            Err(invalid) => self.refuse(invalid),
        }
    }

    const fn signal_for(self, ccd: &CcdLayout, signal: Signal) -> Self {
        self.internal(registers::block(signal), ccd.regions(signal))
    }

    const fn external(self, block: Block, polarity: Polarity) -> Self {
        self.put(block.dir, 1).put(block.pol(), polarity as u16)
    }

    /// Region n gets sequence n. An unused region starts on the last line that the counter has,
    /// and carries the last region on.
    const fn internal(mut self, block: Block, regions: Result<Regions, Invalid>) -> Self {
        let regions = match regions {
            Ok(regions) => regions,
            Err(invalid) => return self.refuse(invalid),
        };
        let image = &mut self.config.image;
        let mut i = 0;
        while i < Regions::MAX {
            let ((line, sequence), [polarity, first, second]) = (regions.get(i), block.sequence(i));
            image.set(polarity, sequence.polarity as u16);
            image.set(first, sequence.first);
            image.set(second, sequence.second);
            image.set(block.sptr(i), regions.pointer(i));
            if i > 0 {
                image.set(block.scp(i), line);
            }
            i += 1;
        }
        self.put(block.dir, 0)
    }
}
