//! The registers that the model acts on, wherever a map puts them.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::model::{Load, Register, View, folded};
use crate::parts::adi::Kind;

/// What we know of a register from its name.
#[derive(Debug)]
pub(super) struct Named {
    pub name: String,
    /// The widths that a map may give it, the usual one first.
    pub widths: &'static [u8],
    pub kind: Kind,
    /// Our pages do not say which registers wait for VD, so this follows related parts.
    pub load: Load,
    /// Whether it comes from a related part's datasheet. A user's own register may have its name.
    pub is_borrowed: bool,
}

impl Named {
    /// What the model knows of a map's entry, unless that is a user's own register.
    pub fn of(entry: &Register) -> Option<&'static Self> {
        static BY_NAME: LazyLock<HashMap<String, &Named>> =
            LazyLock::new(|| ALL.iter().map(|named| (folded(&named.name), named)).collect());
        let named = *BY_NAME.get(&folded(entry.name()))?;
        let is_own = entry.is_custom || !named.widths.contains(&entry.width());
        (!(named.is_borrowed && is_own)).then_some(named)
    }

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
    let described = list.0.len();
    list.electronic_shutter();
    list.capture();
    list.sync();
    list.0[described..].iter_mut().for_each(|named| named.is_borrowed = true);
    list.0
});

struct List(Vec<Named>);

impl List {
    fn add(&mut self, name: impl Into<String>, widths: &'static [u8], kind: Kind, load: Load) {
        self.0.push(Named { name: name.into(), widths, kind, load, is_borrowed: false });
    }

    fn at_vd(&mut self, name: impl Into<String>, widths: &'static [u8], kind: Kind) {
        self.add(name, widths, kind, Load::Vd);
    }

    fn at_latch(&mut self, name: impl Into<String>, widths: &'static [u8], kind: Kind) {
        self.add(name, widths, kind, Load::Latch);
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

    fn electronic_shutter(&mut self) {
        self.add("SUBCKPOL", &[1], Kind::START_LEVEL, Load::SensorGate);
        for name in ["SUBCK1TOG1", "SUBCK1TOG2", "SUBCK2TOG1", "SUBCK2TOG2"] {
            self.add(name, &[12], Kind::Toggle, Load::SensorGate);
        }
        self.add("SUBCKNUM", &[12], Kind::Count("pulse"), Load::SensorGate);
        self.add("SUBCKSUPPRESS", &[12, 1], Kind::Count("line"), Load::SensorGate);
    }

    fn capture(&mut self) {
        self.at_vd("EXPOSURE", &[12], Kind::Count("field"));
        self.at_vd("READOUT", &[3], Kind::Count("field"));
        self.at_vd("VDHDOFF", &[1], Kind::Switch("VD and HD run", "VD and HD stop in an exposure"));
        for name in ["EXPOSURE", "READOUT", "VSUB", "MSHUT", "STROBE"] {
            let kind = Kind::Switch("no trigger", "starts at the next VD");
            self.add(format!("TRIGGER_{name}"), &[1], kind, Load::Trigger);
        }
        for pin in ["VSUB", "MSHUT", "STROBE"] {
            self.at_vd(format!("{pin}POL"), &[1], Kind::ACTIVE_LEVEL);
            self.at_vd(format!("{pin}_MAN"), &[1], Kind::Switch("off unless triggered", "on"));
        }
        self.at_vd("VSUBMODE", &[1], Kind::Switch("from the exposure", "from the readout"));
        self.at_vd("VSUBON_LN", &[12], Kind::Line);
        for position in ["MSHUTON", "MSHUTOFF", "STROBEON", "STROBEOFF"] {
            self.at_vd(format!("{position}_FD"), &[12], Kind::Field);
            self.at_vd(format!("{position}_LN"), &[12], Kind::Line);
            self.at_vd(format!("{position}_PX"), &[12], Kind::Pixel);
        }
    }

    fn sync(&mut self) {
        const ANY_WIDTH: &[u8] = &[12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1];
        self.at_latch("MASTER", &[1], Kind::Switch("slave", "master"));
        self.at_vd("VDHDPOL", &[1], Kind::ACTIVE_LEVEL);
        self.at_vd("LDFD_SEL", &[1], Kind::Switch("line designator", "field designator"));
        self.at_vd("VDLEN", &[12], Kind::Count("line"));
        self.at_vd("VDRISE", ANY_WIDTH, Kind::Count("line"));
        self.at_vd("HDRISE", ANY_WIDTH, Kind::Pixels);
    }
}

/// The value of a shutter, capture or sync register. One that is the user's own, or that nobody has
/// written, has none: firmware that uses no shutter leaves them all alone.
pub(super) fn borrowed(view: View<'_>, name: &str) -> Option<u32> {
    let register = view.layout.find(name).filter(|register| !register.is_custom)?;
    view.value(register).filter(|_| view.bank.is_written(view.layout.locate(register).0))
}

/// How many toggles a vertical sequence has.
pub(super) fn toggles_of(sequence: u32) -> u32 {
    if sequence < 8 { 3 } else { 2 }
}
