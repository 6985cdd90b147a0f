//! The registers that pages 1 to 25 of the datasheet describe, wherever a map puts them.

use std::sync::LazyLock;

use crate::parts::adi::Kind;

/// What we know of a register from its name.
#[derive(Debug)]
pub(super) struct Named {
    pub name: String,
    /// The widths that a map may give it, the usual one first.
    pub widths: &'static [u8],
    pub kind: Kind,
    /// These pages do not say which registers wait for VD, so this follows the AD9848.
    pub at_latch: bool,
}

impl Named {
    /// The few reset values that these pages print.
    pub fn reset_value(&self) -> Option<u32> {
        match (self.name.as_str(), self.kind) {
            ("SINGLE_CLAMP", _) => Some(1),
            (_, Kind::OutputDelay) => Some(2),
            (_, Kind::Pxga) => Some(0),
            _ => None,
        }
    }
}

pub(super) static ALL: LazyLock<Vec<Named>> = LazyLock::new(|| {
    let mut list = List(Vec::new());
    list.front_end();
    list.fast_clocks();
    list.clamps_and_blanking();
    list.vertical_sequences();
    list.vertical_regions();
    list.field();
    list.sensor_gates();
    list.0
});

struct List(Vec<Named>);

impl List {
    fn at_vd(&mut self, name: impl Into<String>, widths: &'static [u8], kind: Kind) {
        self.0.push(Named { name: name.into(), widths, kind, at_latch: false });
    }

    fn at_latch(&mut self, name: impl Into<String>, widths: &'static [u8], kind: Kind) {
        self.0.push(Named { name: name.into(), widths, kind, at_latch: true });
    }

    fn front_end(&mut self) {
        self.at_latch("OPRMODE", &[8], Kind::PowerMode);
        self.at_vd("CCDGAIN", &[10], Kind::Vga);
        self.at_vd("REFBLACK", &[8], Kind::ClampLevel);
        self.at_latch("CTLMODE", &[6], Kind::Opaque);
        for n in 0..4 {
            self.at_vd(format!("PXGA_GAIN_{n}"), &[6], Kind::Pxga);
        }
        self.at_vd("OUT_CONT", &[1], Kind::OUTPUT_ENABLE);
        self.at_latch("PREVENTUPDATE", &[1], Kind::UPDATE_HOLD);
        self.at_latch("TGCORE_RSTB", &[1], Kind::CORE_RESET);
        self.at_vd("DOUTPHASE", &[6], Kind::Edge);
        self.at_vd("DCLKMODE", &[1], Kind::Switch("DCLK tracks DOUT", "DCLK fixed"));
        self.at_latch("CLIDIVIDE", &[1], Kind::Switch("CLI at the pixel rate", "CLI divided by 2"));
        self.at_latch("SYNCPOL", &[1], Kind::Opaque);
        self.at_latch(
            "SYNCSUSPEND",
            &[1],
            Kind::Switch("clocks run during SYNC", "clocks held during SYNC"),
        );
        self.at_vd("SINGLE_CLAMP", &[1], Kind::Switch("CLPDM separate", "CLPDM tracks CLPOB"));
        self.at_vd("DOUT_DELAY", &[2], Kind::OutputDelay);
    }

    fn fast_clocks(&mut self) {
        for clock in ["H1", "H3", "RG"] {
            self.at_latch(format!("{clock}POL"), &[1], Kind::INVERSION);
            self.at_latch(format!("{clock}POSLOC"), &[6], Kind::Edge);
            self.at_latch(format!("{clock}NEGLOC"), &[6], Kind::Edge);
        }
        self.at_latch("SHPPOSLOC", &[6], Kind::Edge);
        self.at_latch("SHDPOSLOC", &[6], Kind::Edge);
        for clock in ["H1", "H2", "H3", "H4", "RG"] {
            self.at_latch(format!("{clock}DRV"), &[3], Kind::Drive);
        }
    }

    /// Four sequences, each a level and two toggles.
    fn pulses(&mut self, prefix: &str, level: &str, kind: Kind) {
        for n in 0..4 {
            self.at_vd(format!("{prefix}{level}_{n}"), &[1], kind);
            self.at_vd(format!("{prefix}TOG1_{n}"), &[12], Kind::Toggle);
            self.at_vd(format!("{prefix}TOG2_{n}"), &[12], Kind::Toggle);
        }
    }

    fn clamps_and_blanking(&mut self) {
        for signal in ["CLPOB", "CLPDM", "PBLK"] {
            self.pulses(signal, "SPOL", Kind::START_LEVEL);
            for n in 0..4 {
                self.at_vd(format!("{signal}SPTR_{n}"), &[2], Kind::Sequence);
            }
        }
        for signal in ["CLP", "PBLK"] {
            for n in 1..=3 {
                self.at_vd(format!("{signal}SCP_{n}"), &[12], Kind::Change);
            }
        }
        self.pulses("HBLK", "MASK", Kind::MASK_LEVEL);
        for n in 0..8 {
            self.at_vd(format!("HBLKSPTR_{n}"), &[2], Kind::Sequence);
        }
    }

    fn vertical_sequences(&mut self) {
        for n in 0..12 {
            self.at_vd(format!("VTPPOL_{n}"), &[1], Kind::START_LEVEL);
            for toggle in 1..=toggles_of(n) {
                // Table VII says 10 bits and Table XII says 12.
                self.at_vd(format!("VTPTOG{toggle}_{n}"), &[10, 12], Kind::Toggle);
            }
            self.at_vd(format!("VTPLEN_{n}"), &[10], Kind::Pixels);
            self.at_vd(format!("VTPREP_{n}"), &[12], Kind::Repeats);
        }
    }

    fn vertical_regions(&mut self) {
        for n in 0..5 {
            self.at_vd(format!("HDLEN_{n}"), &[12], Kind::Pixels);
            for mode in ["VTPALT", "SWEEP", "MULTI"] {
                self.at_vd(format!("{mode}_{n}"), &[1], Kind::ON_OFF);
            }
            for x in 1..=4 {
                self.output(x, &format!("_{n}"), &["FIRST", "SECOND"]);
            }
            for register in ["FREEZE_V14", "RESUME_V14", "FREEZE_V58", "RESUME_V58"] {
                self.at_vd(format!("{register}_{n}"), &[12], Kind::Pixel);
            }
        }
    }

    fn output(&mut self, x: u8, suffix: &str, turns: &[&str]) {
        self.at_vd(format!("V{x}START{suffix}"), &[12], Kind::Pixel);
        for turn in turns {
            self.at_vd(format!("V{x}SPTR{turn}{suffix}"), &[4], Kind::VerticalSequence);
            self.at_vd(format!("V{x}INV{turn}{suffix}"), &[1], Kind::INVERSION);
        }
    }

    fn field(&mut self) {
        for n in 0..8 {
            if n > 0 {
                self.at_vd(format!("VTPRCP_{n}"), &[12], Kind::Change);
            }
            self.at_vd(format!("VTPREGPTR_{n}"), &[3], Kind::VerticalRegion);
        }
        self.at_vd("HDLASTLEN", &[12], Kind::Pixels);
        self.at_vd("FTCCD", &[1], Kind::Switch("interline CCD", "frame-transfer CCD"));
    }

    fn sensor_gates(&mut self) {
        self.at_vd("VTP_SGLINEMODE", &[1], Kind::ON_OFF);
        for x in 1..=4 {
            self.output(x, "_SGLINE", &[""]);
        }
        self.pulses("SG", "POL", Kind::START_LEVEL);
        self.at_vd("SGACTLINE", &[12], Kind::Line);
        for n in 1..=8 {
            self.at_vd(format!("SGSEL_{n}"), &[2], Kind::Sequence);
        }
        self.at_vd("SGMASK", &[8], Kind::GateMask);
    }
}

/// How many toggles a vertical sequence has.
pub(super) fn toggles_of(sequence: u32) -> u32 {
    if sequence < 8 { 3 } else { 2 }
}
