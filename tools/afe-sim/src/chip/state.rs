//! What a chip holds and what it does with it.

use std::fmt;

use super::Chip;
use crate::model::{LineSpan, Register, Stage, Undefined, Waveform};
use crate::parts::{AdiState, PartId};

/// # State
///
/// A value is *pending* once written, and *active* once the chip acts on it: when the latch rises
/// or at the next [`vd`](Self::vd). `None` is a value that nobody can know, because the datasheet
/// prints no reset value or half of the register is undefined, or a register that the part lacks.
impl Chip {
    /// Every register, in address order.
    pub fn registers(&self) -> &[Register] {
        &self.model.layout().registers
    }

    /// Looks a register up by its datasheet name. Letter case, spaces and underscores are ignored.
    pub fn register(&self, name: &str) -> Option<&Register> {
        self.model.layout().find(name)
    }

    /// The data bits at each address: 6 on the ADI parts, 10 on the TI parts.
    pub fn word_bits(&self) -> u8 {
        self.model.layout().word_bits
    }

    /// The registers that have not been written since the last reset.
    pub fn never_written(&self) -> impl Iterator<Item = &Register> {
        let layout = self.model.layout();
        self.registers().iter().filter(|r| !self.bank.is_written(layout.locate(r).0))
    }

    /// The pending value of a whole register, or `None` if it is unknown. Names are the
    /// datasheet's, in any letter case. To list them, print the chip.
    ///
    /// # Panics
    ///
    /// If the chip has no such [`register`](Self::register), so that a typo cannot pass a test.
    #[track_caller]
    pub fn pending(&self, name: &str) -> Option<u32> {
        self.value(Stage::Pending, name)
    }

    /// The active value of a whole register. Otherwise as [`pending`](Self::pending).
    #[track_caller]
    pub fn active(&self, name: &str) -> Option<u32> {
        self.value(Stage::Active, name)
    }

    #[track_caller]
    fn value(&self, stage: Stage, name: &str) -> Option<u32> {
        assert!(self.register(name).is_some(), "the {} has no register {name:?}", self.part());
        self.view(stage).get(name)
    }

    /// What the pending value of a whole register means. The wording is for people and may change.
    pub fn meaning(&self, name: &str) -> Option<String> {
        Some(self.model.meaning(self.register(name)?, self.pending(name)?, &self.system))
    }

    /// The pending word at an address. Where an AD989x's map has no entry, the last word written.
    pub fn pending_word(&self, address: u16) -> Option<u16> {
        self.view(Stage::Pending).word(address).or_else(|| self.unmapped.get(&address).copied())
    }

    /// The active word at an address.
    pub fn active_word(&self, address: u16) -> Option<u16> {
        self.view(Stage::Active).word(address)
    }

    /// The active gain of the main amplifier (PGA or VGA) in dB, without the PxGA.
    pub fn gain_db(&self) -> Option<f64> {
        self.model.gain_db(self.view(Stage::Active))
    }

    /// The active black level in output LSBs: the target, whether or not a clamp loop runs.
    pub fn black_level(&self) -> Option<f64> {
        self.model.black_level(self.view(Stage::Active))
    }

    /// Whether the front end is known to be at full power.
    pub fn is_awake(&self) -> bool {
        self.model.is_awake(self.view(Stage::Active)) == Some(true)
    }

    /// The field flag and the timing core, if this is an AD984x or AD989x.
    pub fn adi(&self) -> Option<AdiState<'_>> {
        use PartId::{Ad9848, Ad9849, Ad9891, Ad9895};
        let view = self.view(Stage::Active);
        matches!(self.part, Ad9848 | Ad9849 | Ad9891 | Ad9895).then_some(AdiState { view })
    }
}

/// # Waveforms
///
/// These show what the active values program, so call [`vd`](Self::vd) first. They take no account
/// of power-down and output enables. A signal whose registers are unknown is left out, and if none
/// is left, the error says why.
///
/// On the ADI parts HBLK is high while it blanks. Where no known register sets a pulse's width, it
/// is drawn as a marker: SHP and SHD for one edge position, HD for one pixel and VD for one line.
/// A toggle, change position or mode bit whose value is unknown is drawn as unused.
impl Chip {
    /// One pixel period: the horizontal, reset-gate and sampling clocks.
    pub fn pixel_waveform(&self) -> Result<Waveform, Undefined> {
        self.model.pixel_waveform(self.view(Stage::Active))
    }

    /// One line, counted from 0 at VD (on a VSP226x, at the readout pulse): clamps, blanking and
    /// vertical clocks.
    pub fn line_waveform(&self, line: u32) -> Result<Waveform, Undefined> {
        if let Some(lines) = self.field_lines().filter(|&lines| line >= lines) {
            return Err(Undefined::new(format!("a field of {lines} lines has no line {line}")));
        }
        self.model.line_waveform(self.view(Stage::Active), line)
    }

    /// One field. Without [`set_field_lines`](Self::set_field_lines) it ends a little after the
    /// last line that a register names.
    pub fn field_waveform(&self) -> Result<Waveform, Undefined> {
        self.model.field_waveform(self.view(Stage::Active))
    }

    pub(crate) fn field_lines(&self) -> Option<u32> {
        self.model.field_lines(self.view(Stage::Active))
    }

    /// The spans of lines into which the registers divide that field.
    pub fn regions(&self) -> Vec<LineSpan> {
        self.model.regions(self.view(Stage::Active))
    }
}

impl fmt::Display for Chip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.part)?;
        f.write_str(match self.model.is_awake(self.view(Stage::Active)) {
            Some(true) => "awake",
            Some(false) => "powered down",
            None => "power mode unknown",
        })?;
        if let Some(gain) = self.gain_db() {
            write!(f, ", gain {gain:.3} dB")?;
        }
        if let Some(level) = self.black_level() {
            write!(f, ", black level {level} LSB")?;
        }
        for register in self.registers() {
            self.fmt_register(register, f)?;
        }
        for (address, data) in &self.unmapped {
            write!(f, "\n  0x{address:03X}  {:<16} {data:>5}  not in the register map", "?")?;
        }
        Ok(())
    }
}

impl Chip {
    fn fmt_register(&self, register: &Register, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n  0x{:03X}  {:<16} ", register.address(), register.name())?;
        let pending = self.view(Stage::Pending).value(register);
        match pending {
            Some(value) => {
                write!(f, "{value:>5}  {}", self.model.meaning(register, value, &self.system))?
            }
            None => write!(f, "{:>5}  unknown", "?")?,
        }
        if !self.bank.is_written(self.model.layout().locate(register).0) {
            f.write_str(" (never written)")
        } else if pending != self.view(Stage::Active).value(register) {
            f.write_str(" (pending)")
        } else {
            Ok(())
        }
    }
}
