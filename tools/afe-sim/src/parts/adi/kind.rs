//! What the value of a register means, and which values are illegal.

use super::family::{Family, Grade};
use super::pixel;
use super::signal::pxga_offset_db;
use crate::model::{FindingKind, Log, Register, System};

/// How to read a register's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// OPRMODE with the AD9848's bit layout.
    OperationMode,
    /// OPRMODE of which only the power bits are known.
    PowerMode,
    /// CTLMODE with the AD9848's bit layout.
    ControlMode,
    Vga,
    Pxga,
    ClampLevel,
    Edge,
    Drive,
    OutputDelay,
    /// What 0 means, and what 1 means.
    Switch(&'static str, &'static str),
    /// A pixel, or all ones for none.
    Toggle,
    /// A line, or all ones for none.
    Change,
    Pixel,
    Pixels,
    Line,
    Field,
    /// A number of these.
    Count(&'static str),
    Repeats,
    Sequence,
    VerticalSequence,
    VerticalRegion,
    GateMask,
    /// A value that we cannot interpret.
    Opaque,
}

impl Kind {
    pub const ON_OFF: Self = Self::Switch("off", "on");
    pub const INVERSION: Self = Self::Switch("not inverted", "inverted");
    pub const ACTIVE_LEVEL: Self = Self::Switch("active low", "active high");
    pub const START_LEVEL: Self = Self::Switch("starts low", "starts high");
    pub const MASK_LEVEL: Self = Self::Switch("H1 low while blanked", "H1 high while blanked");
    pub const OUTPUT_ENABLE: Self = Self::Switch("outputs inactive", "outputs active");
    pub const UPDATE_HOLD: Self = Self::Switch("updates at VD", "updates held");
    pub const CORE_RESET: Self = Self::Switch("timing core in reset", "timing core running");

    pub(super) fn meaning<F: Family>(
        self,
        register: &Register,
        value: u32,
        grade: Grade,
        system: &System,
    ) -> String {
        let code = f64::from(value);
        let power = F::POWER_MODES[value as usize & 0b11];
        match self {
            Self::OperationMode if value & 0b100 == 0 => format!("{power}, black clamp on"),
            Self::OperationMode => format!("{power}, black clamp off"),
            Self::PowerMode => format!("{power}, upper bits {:06b}", value >> 2),
            Self::ControlMode => control_mode(value),
            Self::Vga => format!("VGA gain {:.3} dB (code {value})", F::vga_db(value)),
            Self::Pxga => format!("PxGA gain {:.3} dB", F::PXGA_MID_DB + pxga_offset_db(value)),
            Self::ClampLevel => format!("black level {} LSB", code * grade.lsb_per_clamp_code),
            Self::Edge => edge(value, system),
            Self::Drive if value == 0 => "off (three-state)".into(),
            Self::Drive => format!("{} mA", code * 3.5),
            Self::OutputDelay => format!("{} ns", value * 4),
            Self::Switch(off, on) => if value == 0 { off } else { on }.into(),
            Self::Toggle | Self::Change if value == register.all_ones() => "unused".into(),
            Self::Toggle | Self::Pixel => format!("pixel {value}"),
            Self::Pixels => match system.pixel_ps() {
                Some(ps) => format!("{value} pixels ({:.3} us)", code * ps / 1e6),
                None => format!("{value} pixels"),
            },
            Self::Change | Self::Line => format!("line {value}"),
            Self::Field => format!("exposure field {value}"),
            Self::Count(unit) => format!("{value} {unit}{}", if value == 1 { "" } else { "s" }),
            Self::Repeats if value == 0 => "no pulse (DC)".into(),
            Self::Repeats => format!("repeat count {value}"),
            Self::VerticalSequence if value > 11 => "no sequence (DC)".into(),
            Self::Sequence | Self::VerticalSequence => format!("sequence {value}"),
            Self::VerticalRegion => format!("region {value}"),
            Self::GateMask => gate_mask(value),
            Self::Opaque => format!("0x{value:02X}"),
        }
    }

    pub(super) fn check(self, register: &Register, value: u32, log: &mut Log) {
        let (kind, rule) = match self {
            Self::OperationMode if value & 0b1111_1000 != 0b0001_0000 => {
                (FindingKind::FixedBits, "bit 4 must be 1, and bits 3, 5, 6 and 7 must be 0")
            }
            Self::Edge if pixel::position(value).is_none() => {
                (FindingKind::IllegalCode, "edge codes are 0-11, 16-27, 32-43 and 48-59")
            }
            Self::VerticalRegion if value > 4 => (FindingKind::IllegalCode, "regions are 0-4"),
            _ => return,
        };
        log.broken(kind, format!("{} is {value} (0x{value:02X}); {rule}", register.name()));
    }
}

fn control_mode(value: u32) -> String {
    const STEERING: [&str; 8] = [
        "off",
        "mosaic separate",
        "VD selected",
        "mosaic repeat",
        "three-color",
        "three-color II",
        "four-color",
        "four-color II",
    ];
    let pick = |bit: u32, names: [&'static str; 2]| names[(value >> bit & 1) as usize];
    format!(
        "steering {}, PxGA {}, outputs {} and {}",
        STEERING[value as usize & 0b111],
        pick(3, ["off", "on"]),
        pick(4, ["latched", "transparent"]),
        pick(5, ["driven", "three-stated"]),
    )
}

fn edge(code: u32, system: &System) -> String {
    match (pixel::position(code), pixel::position_ps(system)) {
        (None, _) => "no such edge".into(),
        (Some(position), None) => format!("edge {position} of 48"),
        (Some(position), Some(ps)) => {
            format!("edge {position} of 48 ({:.2} ns)", position as f64 * ps / 1e3)
        }
    }
}

fn gate_mask(value: u32) -> String {
    let masked = (0..8).filter(|bit| value >> bit & 1 == 1);
    let masked: Vec<_> = masked.map(|bit| format!("VSG{}", bit + 1)).collect();
    if masked.is_empty() { "none masked".into() } else { format!("{} masked", masked.join(", ")) }
}
