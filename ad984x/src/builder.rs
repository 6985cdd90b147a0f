//! Every setting, in datasheet terms and physical units.

use core::hash::{Hash, Hasher};

use afe_common::adi::{Blanking, CcdLayout, Pulse};
use afe_common::internal::adi::{Regions, drive, edge, modes, pxga, settings};
use afe_common::internal::burst::Field as Register;
use afe_common::internal::{attempt, check};
use afe_common::{Invalid, Level, Polarity, Signal};

use crate::registers::{self, Block, *};
use crate::{Ad984x, Config, Edge, FieldParity, PowerMode};

/// Makes a [`Config`], in `const` code or at run time. [`build`](Self::build) reports the first
/// setting that was refused.
///
/// Each setting says when a change to it reaches a running chip: *at once*, when the latch rises,
/// or *at VD*, on the [`update_line`](Self::update_line) of the next field.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "a builder does nothing until you call `.build()`"]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Builder<P> {
    /// Whether an update has more to do than stage words: check the edges, or send FIELDVAL.
    pub(crate) needs_care: bool,
    pub(crate) gives_next_field: bool,
    pub(crate) refused: Option<Invalid>,
    pub(crate) config: Config<P>,
}

impl<P: Ad984x> Builder<P> {
    /// Checks the settings against each other and gives the config.
    pub const fn build(self) -> Result<Config<P>, Invalid> {
        if let Some(invalid) = self.refused {
            return Err(invalid);
        }
        attempt!(self.config.check());
        Ok(self.config.settings_only())
    }

    /// As [`build`](Self::build), and then lays whole `(address, data)` words over the settings, as
    /// [`write_register`](crate::FrontEnd::write_register) would. The settings must pass by
    /// themselves. The rules that the words take part in are yours to keep.
    ///
    /// A reserved address, a word of the power-up sequence and data that is too wide are refused. So
    /// is FIELDVAL, which has [`next_field`](Self::next_field).
    pub const fn build_with_raw(self, mut words: &[(u16, u16)]) -> Result<Config<P>, Invalid> {
        let mut config = attempt!(self.build());
        while let [(address, data), rest @ ..] = words {
            match attempt!(registers::writable(*address, *data)) {
                FIELDVAL => return Err(check::broken_rule("FIELDVAL", "it is a command")),
                word => config.image.set(word, *data),
            }
            words = rest;
        }
        Ok(config)
    }

    settings! {
        gains "-0.4 dB to 36.174 dB. The datasheet specifies the amplifier from 2 dB up",
        PxGA "-2 dB to 10 dB" around "4 dB"
    }
    modes!();

    /// How much of the front end is powered. At once.
    #[doc(alias("oprmode", "powerdown"))]
    pub const fn power_mode(self, mode: PowerMode) -> Self {
        self.put(POWERDOWN, mode as u16)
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

    /// Which field comes next, for interlaced steering. A config gives it to a power-up, and a
    /// recovery or [`set_config`](crate::FrontEnd::set_config) never writes it. In an
    /// [`update`](crate::FrontEnd::update) it is [`set_next_field`](crate::Driver::set_next_field).
    #[doc(alias = "fieldval")]
    pub const fn next_field(mut self, field: FieldParity) -> Self {
        (self.config.next_field, self.gives_next_field, self.needs_care) = (field, true, true);
        self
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
    #[inline(always)]
    pub const fn edge(self, edge: Edge, position: u8) -> Self {
        self.try_put(registers::edge(edge), edge::code(position))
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
    #[inline(always)]
    pub(crate) const fn new(config: Config<P>) -> Self {
        Self { config, refused: None, needs_care: true, gives_next_field: false }
    }

    #[inline(always)]
    const fn put(mut self, register: Register, value: u16) -> Self {
        // Read before the call and stored after it, so that the compiler can drop what is not needed.
        let needs_care =
            self.needs_care | register.touches(SAMPLING[0]) | register.touches(SAMPLING[1]);
        self.config.image.set(register, value);
        self.needs_care = needs_care;
        self
    }

    #[inline(always)]
    const fn put_clock(mut self, clock: edge::PixelClock) -> Self {
        (self.config.clock, self.needs_care) = (clock, true);
        self
    }

    #[inline(always)]
    const fn put_mode(self, bits: Register, value: u16) -> Self {
        self.put(bits, value)
    }

    #[inline(always)]
    const fn put_pxga(self, [a, b, c, d]: [u16; 4]) -> Self {
        let [first, second, third, fourth] = PXGA_GAIN;
        self.put(first, a).put(second, b).put(third, c).put(fourth, d).pxga_enabled(true)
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

/// Two builders are equal if they [`build`](Self::build) the same.
impl<P: Ad984x + PartialEq> PartialEq for Builder<P> {
    fn eq(&self, other: &Self) -> bool {
        self.build() == other.build()
    }
}

impl<P: Ad984x + Eq> Eq for Builder<P> {}

impl<P: Ad984x + Hash> Hash for Builder<P> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.build().hash(state);
    }
}
