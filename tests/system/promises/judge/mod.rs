//! The promises as checks on a chip model. The judge is told of each call and each serial frame,
//! and knows nothing of how a driver plans.

mod calls;
mod frames;

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use afe_sim::{Bench, Chip, Finding, Register};

use crate::rig::Command;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Promise {
    Progress,
    Groups,
    LegalStates,
    CommandsOnce,
    Recovery,
    Locality,
}

/// What a call was, beyond the values that it changed.
#[derive(Clone, Copy, Debug)]
pub enum Call {
    Setting,
    Command(Command),
    Raw { address: u16, data: u16 },
    Hold,
    Release,
}

/// A value for each of [`Chip::registers`].
pub type Values = Vec<Option<u32>>;

pub fn pending_values(chip: &Chip) -> Values {
    chip.registers().iter().map(|register| value(chip, register, Chip::pending_word)).collect()
}

/// By address, since a look-up by name would take most of the tests' time.
fn value(chip: &Chip, register: &Register, word: fn(&Chip, u16) -> Option<u16>) -> Option<u32> {
    let words = (0..register.words()).map(|n| {
        Some(u32::from(word(chip, register.address() + u16::from(n))?) << (n * chip.word_bits()))
    });
    Some(words.sum::<Option<u32>>()? >> register.offset() & ((1 << register.width()) - 1))
}

#[derive(Default)]
pub struct Verdict {
    /// The first breach of each promise.
    pub broken: BTreeMap<Promise, String>,
    /// The calls and frames, if the judge was asked to [`narrate`](Judge::narrate).
    pub story: Option<String>,
}

/// The registers that one accepted call changed.
struct Change {
    /// Its place in [`Judge::wanted`].
    version: usize,
    /// Those that must act in one field.
    group: Vec<usize>,
    /// Those that the chip has yet to be free to take, with this value or a newer one.
    waiting: Vec<usize>,
    /// The writes to each address since.
    overtakes: BTreeMap<u16, usize>,
}

#[derive(Default)]
struct Account {
    /// How many more times the command may act.
    credit: usize,
    /// It must act before the driver is in step.
    is_due: bool,
    /// The newest change that must reach the chip first.
    follows: usize,
    /// The writes to each address while it is due.
    overtakes: BTreeMap<u16, usize>,
}

/// What has happened since the driver was last in step.
#[derive(Default)]
struct Episode {
    changes: Vec<Change>,
    commands: BTreeMap<Command, Account>,
    words_left: usize,
    has_sent: bool,
    /// The frame after which a change came, which may start the round again. A release clears it.
    interrupted_at: Option<usize>,
    /// Another came after a later frame, so progress comes first.
    is_overloaded: bool,
    is_recovering: bool,
    /// The user asked for that.
    is_powering_up: bool,
    /// The chip holds values that nobody asked for.
    is_blank: bool,
}

pub struct Judge {
    bench: Bench,
    command_in: fn(u16, u16) -> Option<Command>,
    /// PREVENTUPDATE, on a part that can hold.
    hold: Option<Register>,
    /// OPRMODE, CLIDIVIDE and TGCORE_RSTB, on an AD989x.
    core_registers: Option<[Register; 3]>,
    /// The values wanted when the driver was last in step, then after each change.
    wanted: Vec<Values>,
    /// The chip's pending values, as of the last word judged.
    pending: Values,
    episode: Episode,
    frames: usize,
    is_mid_frame: bool,
    /// The next frame may end a broken one, or leave half a register.
    follows_break: bool,
    was_held: bool,
    user_holds: bool,
    core_clock: Option<CoreClock>,
    knows_field: bool,
    /// The user answers for the rules from then on.
    has_raw_write: bool,
    /// A raw write left a command's bit at this address, which the driver does not keep.
    raw_command_at: Option<u16>,
    verdict: Verdict,
}

impl Judge {
    pub fn new(bench: &Bench, wanted: Values, command_in: fn(u16, u16) -> Option<Command>) -> Self {
        let find = |name| bench.chip().register(name).cloned();
        let mut judge = Self {
            bench: bench.clone(),
            hold: find("PREVENTUPDATE"),
            core_registers: find("CLIDIVIDE")
                .and_then(|divider| Some([find("OPRMODE")?, divider, find("TGCORE_RSTB")?])),
            command_in,
            wanted: vec![wanted],
            pending: Vec::new(),
            episode: Episode::default(),
            frames: 0,
            is_mid_frame: false,
            follows_break: false,
            was_held: false,
            user_holds: false,
            core_clock: None,
            knows_field: false,
            has_raw_write: false,
            raw_command_at: None,
            verdict: Verdict::default(),
        };
        judge.brown_out();
        judge.power_up();
        judge.follows_break = false;
        judge
    }

    pub fn frames(&self) -> usize {
        self.frames
    }

    pub fn user_holds(&self) -> bool {
        self.user_holds
    }

    pub fn narrate(&mut self) {
        self.verdict.story = Some(String::new());
    }

    pub fn verdict(&mut self) -> Verdict {
        std::mem::take(&mut self.verdict)
    }

    pub fn broken(&mut self, promise: Promise, how: String) {
        self.tell(format_args!("!! {promise:?}: {how}"));
        self.verdict.broken.entry(promise).or_insert(how);
    }

    fn tell(&mut self, line: fmt::Arguments<'_>) {
        if let Some(story) = &mut self.verdict.story {
            writeln!(story, "{line}").unwrap();
        }
    }

    fn is_held(&self) -> bool {
        let is_set = |hold| value(&self.bench.chip(), hold, Chip::active_word) == Some(1);
        self.hold.as_ref().is_some_and(is_set)
    }

    fn core_clock(&self) -> Option<CoreClock> {
        let read = |register| value(&self.bench.chip(), register, Chip::pending_word);
        let [mode, divider, _] = self.core_registers.as_ref()?.each_ref().map(read);
        Some(CoreClock { is_stopped: mode.is_some_and(|mode| mode & 3 == 3), divider })
    }

    fn is_setting(&self, register: &Register) -> bool {
        register.name() != "fieldval" && Some(register.address()) != self.raw_command_at
    }

    fn is_core_in_reset(&self) -> bool {
        let is_low = |reset| value(&self.bench.chip(), reset, Chip::pending_word) == Some(0);
        self.core_registers.as_ref().is_some_and(|[.., reset]| is_low(reset))
    }

    fn name(&self, register: usize) -> String {
        self.bench.chip().registers()[register].name().into()
    }
}

#[derive(Clone, Copy, PartialEq)]
struct CoreClock {
    is_stopped: bool,
    divider: Option<u32>,
}

/// These sequences time no capture: garbage can start one, and a trigger comes in any field.
fn is_of_a_capture(finding: &Finding) -> bool {
    ["while SUBSW is high", "TRIGGER_EXPOSURE"].iter().any(|text| finding.message().contains(text))
}
