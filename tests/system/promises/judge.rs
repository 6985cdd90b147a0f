//! The promises as checks on a chip model. The judge is told of each call and each serial frame,
//! and knows nothing of how a driver plans.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use afe_sim::{Bench, Chip, Event, Finding, FindingKind, Register};

use crate::rig::{Command, next_field};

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

/// How often one register may be written while a change to another waits: in the round under way
/// and in the next, each of which can start again once.
const MAX_OVERTAKES: usize = 4;
/// A call may cost this many words for each that it changes, to fill the gaps in a burst.
const WORDS_PER_WORD: usize = 3;
/// It may also cost a hold, a release and a timing-core reset.
const WORDS_PER_CALL: usize = 4;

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
}

/// What has happened since the driver was last in step.
#[derive(Default)]
struct Episode {
    changes: Vec<Change>,
    commands: BTreeMap<Command, Account>,
    words_left: usize,
    has_sent: bool,
    /// The registers changed between two frames, until updates are released.
    late_changes: usize,
    /// The frame after which they became two, which may send the round back.
    sent_back_at: Option<usize>,
    /// Yet another came after a later frame, so progress comes first.
    is_overloaded: bool,
    is_recovering: bool,
    /// The chip holds values that nobody asked for.
    is_blank: bool,
}

pub struct Judge {
    bench: Bench,
    command_in: fn(u16, u16) -> Option<Command>,
    /// PREVENTUPDATE, on a part that can hold.
    hold: Option<Register>,
    /// OPRMODE and CLIDIVIDE, on an AD989x.
    core_registers: Option<[Register; 2]>,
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
            core_registers: find("OPRMODE").zip(find("CLIDIVIDE")).map(Into::into),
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
        let [mode, divider] = self.core_registers.as_ref()?.each_ref().map(read);
        Some(CoreClock { is_stopped: mode.is_some_and(|mode| mode & 3 == 3), divider })
    }

    fn is_setting(&self, register: &Register) -> bool {
        register.name() != "fieldval" && Some(register.address()) != self.raw_command_at
    }

    fn name(&self, register: usize) -> String {
        self.bench.chip().registers()[register].name().into()
    }
}

/// # Calls
impl Judge {
    /// A call was accepted, and made `values` the wanted ones.
    pub fn call(&mut self, call: Call, values: Option<Values>) {
        self.tell(format_args!("{call:x?}"));
        let command = match call {
            Call::Setting => None,
            Call::Hold | Call::Release => {
                self.user_holds = matches!(call, Call::Hold);
                self.episode.changes.iter_mut().for_each(|change| change.overtakes.clear());
                None
            }
            Call::Command(command) => Some(command),
            Call::Raw { address, data } => {
                (self.command_in)(address, data).inspect(|_| self.raw_command_at = Some(address))
            }
        };
        if let Some(command) = command {
            self.allow(command).is_due |= matches!(call, Call::Command(_));
            self.knows_field |= command == Command::NextField;
        }
        self.has_raw_write |= matches!(call, Call::Raw { .. });
        if values.is_some() || !matches!(call, Call::Setting) {
            self.episode.words_left += WORDS_PER_CALL;
        }
        if let Some(values) = values {
            self.change(values);
        }
    }

    fn change(&mut self, values: Values) {
        let bench = self.bench.clone();
        let chip = bench.chip();
        let (registers, old) = (chip.registers(), self.wanted.last().unwrap());
        let changed =
            (0..values.len()).filter(|&r| values[r] != old[r] && self.is_setting(&registers[r]));
        let waiting: Vec<_> = changed.collect();
        for &r in &waiting {
            self.tell(format_args!("    {} = {:?}", registers[r].name(), values[r]));
            self.episode.words_left += WORDS_PER_WORD * usize::from(registers[r].words());
        }

        let (episode, can_hold) = (&mut self.episode, self.hold.is_some());
        let mut is_group = can_hold;
        if can_hold && episode.has_sent && !waiting.is_empty() {
            episode.late_changes += waiting.len();
            if episode.late_changes > 1 {
                is_group = *episode.sent_back_at.get_or_insert(self.frames) == self.frames;
                episode.is_overloaded |= !is_group;
            }
        }
        let group = waiting.iter().copied().filter(|&r| is_group && is_under_hold(&registers[r]));
        let (version, group) = (self.wanted.len(), group.collect());
        episode.changes.push(Change { version, group, waiting, overtakes: BTreeMap::new() });
        self.wanted.push(values);
    }

    pub fn brown_out(&mut self) {
        self.tell(format_args!("the chip is reset"));
        self.pending = pending_values(&self.bench.chip());
        self.core_clock = self.core_clock();
        (self.was_held, self.episode.is_blank) = (self.is_held(), true);
    }

    /// The driver has cause to write everything.
    pub fn power_up(&mut self) {
        self.tell(format_args!("a power-up is due"));
        (self.episode.is_recovering, self.follows_break) = (true, true);
        self.episode.changes.iter_mut().for_each(|change| change.overtakes.clear());
        self.allow(Command::CoreReset);
        if !self.knows_field {
            self.allow(Command::NextField);
        }
    }

    fn allow(&mut self, command: Command) -> &mut Account {
        let account = self.episode.commands.entry(command).or_default();
        account.credit += 1;
        account
    }

    /// The driver says that the chip has everything.
    pub fn synced(&mut self) {
        if self.user_holds {
            if self.hold.is_some() && !self.is_held() {
                self.broken(Promise::Groups, "in step, but the user's hold is not set".into());
            }
            return;
        }
        let episode = std::mem::take(&mut self.episode);
        self.wanted.drain(..self.wanted.len() - 1);
        for (command, _) in episode.commands.iter().filter(|(_, account)| account.is_due) {
            self.broken(Promise::CommandsOnce, format!("{command:?} never acted"));
        }
        if !episode.has_sent && episode.changes.is_empty() && !episode.is_recovering {
            return;
        }
        let mut chip = self.bench.chip().clone();
        next_field(&mut chip);
        let wrong = chip.registers().iter().enumerate().find_map(|(r, register)| {
            let (name, wanted) = (register.name(), self.wanted[0][r]);
            let active = value(&chip, register, Chip::active_word);
            (wanted.is_some() && active != wanted && self.is_setting(register))
                .then(|| format!("in step, but {name} is {active:?} and not {wanted:?}"))
        });
        if let Some(wrong) = wrong {
            let promise = if episode.is_recovering { Promise::Recovery } else { Promise::Progress };
            self.broken(promise, wrong);
        }
        let finding = chip.findings_if_loaded().into_iter().find(|one| !is_of_a_capture(one));
        if let Some(finding) = finding.filter(|_| !self.has_raw_write) {
            self.broken(Promise::LegalStates, format!("in step: {finding}"));
        }
    }
}

/// # Frames
impl Judge {
    pub fn begin_frame(&mut self) {
        assert!(self.frames < 100_000, "the driver never stops sending");
        (self.frames, self.is_mid_frame, self.episode.has_sent) = (self.frames + 1, true, true);
    }

    /// Judges the frame that was begun, if any. One that is not whole failed or was dropped.
    pub fn end_frame(&mut self, is_whole: bool) {
        if !std::mem::take(&mut self.is_mid_frame) {
            return;
        }
        let events: Vec<_> = self.bench.chip_mut().drain_events().collect();
        let is_sound = !std::mem::take(&mut self.follows_break) && is_whole;
        let (mut words, mut findings) = (Vec::new(), Vec::new());
        for event in events {
            match event {
                Event::Write(write) => words.push((write.address(), write.data())),
                // A VD inside a frame sees edges that have yet to act. They are judged below.
                Event::Finding(finding) if !is_about_sampling(&finding) => findings.push(finding),
                _ => {}
            }
        }
        let end = if is_whole { "" } else { " and it breaks" };
        self.tell(format_args!("  frame {:x?}, {} words{end}", words.first(), words.len()));

        let mut has_moved_sampling = false;
        for &(address, data) in &words {
            has_moved_sampling |= self.take_word(address);
            self.judge_command(address, data);
            self.judge_cost(address);
        }
        findings.iter().for_each(|finding| self.judge_finding(finding, is_sound));
        self.watch_core_clock();
        let is_held = self.is_held();
        if !is_held {
            self.judge_groups();
            self.count_as_delivered();
        }
        if std::mem::replace(&mut self.was_held, is_held) && !is_held {
            (self.episode.late_changes, self.episode.sent_back_at) = (0, None);
            if self.user_holds && is_sound {
                self.broken(Promise::Groups, "the user's hold is released".into());
            }
        }
        self.judge_rules(is_held, has_moved_sampling);
        if let Some(&(address, _)) = words.first() {
            self.judge_progress(address);
        }
        if !is_whole {
            // A command whose own frame breaks may be lost.
            self.episode.commands.values_mut().for_each(|account| account.is_due = false);
            self.power_up();
        }
    }

    /// Judges a VD just after this word, inside its frame. True if the word is SHP's or SHD's.
    fn take_word(&mut self, address: u16) -> bool {
        let bench = self.bench.clone();
        let chip = bench.chip();
        let registers = chip.registers();
        let first = registers.partition_point(|r| r.address() + u16::from(r.words()) <= address);
        let mut is_sampling = false;
        for r in (first..registers.len()).take_while(|&r| registers[r].address() <= address) {
            let name = registers[r].name();
            self.pending[r] = value(&chip, &registers[r], Chip::pending_word);
            is_sampling |= ["shpposloc", "shdposloc"].iter().any(|n| n.eq_ignore_ascii_case(name));
        }
        // PREVENTUPDATE acts only when the latch rises.
        if !self.was_held {
            self.judge_groups();
        }
        is_sampling
    }

    /// Promise 1. A change is delivered once the next VD would make it, or a newer value, act.
    fn count_as_delivered(&mut self) {
        for Change { version, waiting, .. } in &mut self.episode.changes {
            waiting.retain(|&r| !holds_one_of(&self.wanted[*version..], &self.pending, r));
        }
    }

    fn judge_progress(&mut self, address: u16) {
        if self.user_holds || self.hold.as_ref().is_some_and(|hold| hold.address() == address) {
            return;
        }
        let mut starved = None;
        for change in self.episode.changes.iter_mut().filter(|change| !change.waiting.is_empty()) {
            let count = change.overtakes.entry(address).or_default();
            *count += 1;
            starved = starved.or((*count > MAX_OVERTAKES).then_some(change.waiting[0]));
        }
        if let Some(r) = starved {
            let (name, held) = (self.name(r), if self.was_held { "held" } else { "unsent" });
            let how = format!("{name} is {held} after {MAX_OVERTAKES} writes to 0x{address:02X}");
            self.broken(Promise::Progress, how);
        }
    }

    /// Promise 2. No register may show a call while another of its group cannot.
    fn judge_groups(&mut self) {
        let torn = self.episode.changes.iter().find_map(|Change { version, group, .. }| {
            let (before, after) = self.wanted.split_at(*version);
            let only = |these, those| {
                let holds = |versions, r| holds_one_of(versions, &self.pending, r);
                group.iter().copied().find(|&r| holds(these, r) && !holds(those, r))
            };
            only(after, before).zip(only(before, after))
        });
        if let Some((new, old)) = torn.filter(|_| !self.episode.is_blank) {
            let (new, old) = (self.name(new), self.name(old));
            self.broken(Promise::Groups, format!("a VD would take {new} without {old}"));
        }
    }

    /// Promise 3, by the model's own rules.
    fn judge_rules(&mut self, is_held: bool, has_moved_sampling: bool) {
        let mut findings = self.bench.chip().findings_if_loaded();
        if is_held && has_moved_sampling {
            let mut chip = self.bench.chip().clone();
            chip.finish();
            findings.extend(chip.findings().filter(|finding| is_about_sampling(finding)).cloned());
        }
        findings.iter().for_each(|finding| self.judge_finding(finding, true));
    }

    fn judge_finding(&mut self, finding: &Finding, is_frame_sound: bool) {
        use FindingKind::*;
        let Episode { is_overloaded, is_recovering, is_blank, .. } = self.episode;
        let says = |text| finding.message().contains(text);
        let is_excused = match finding.kind() {
            IllegalCombination if is_overloaded => true,
            // The driver cannot know from where the two edges start.
            IllegalCombination if is_recovering && is_about_sampling(finding) => true,
            IllegalCombination if is_of_a_capture(finding) => true,
            // A TLV990-40's own reset value breaks this rule.
            IllegalCombination if is_blank && says("40 MSPS") => true,
            // Its DACs' mode must come before their values, so that is judged once in step.
            IllegalCombination if says("autocalibration was") => true,
            IllegalCombination | IllegalCode | FixedBits | ExcessBits => self.has_raw_write,
            ShortFrame | HalfRegister | Padding => !is_frame_sound,
            _ => false,
        };
        if !is_excused {
            self.broken(Promise::LegalStates, finding.to_string());
        }
    }

    /// Promise 4.
    fn judge_command(&mut self, address: u16, data: u16) {
        let Some(command) = (self.command_in)(address, data) else { return };
        let account = self.episode.commands.entry(command).or_default();
        account.is_due = false;
        match account.credit.checked_sub(1) {
            Some(credit) => account.credit = credit,
            None => self.broken(Promise::CommandsOnce, format!("{command:?} acts uncalled for")),
        }
        if command == Command::SystemReset {
            self.brown_out();
            self.power_up();
        }
    }

    /// An AD989x's timing core needs a reset after its clock has stopped or changed, and only then.
    fn watch_core_clock(&mut self) {
        let now = self.core_clock();
        let before = std::mem::replace(&mut self.core_clock, now);
        if now != before {
            self.allow(Command::CoreReset).is_due = now.is_some_and(|clock| !clock.is_stopped);
        }
    }

    /// Promise 6, as far as the wire shows it.
    fn judge_cost(&mut self, address: u16) {
        match self.episode.words_left.checked_sub(1) {
            Some(left) => self.episode.words_left = left,
            None if self.episode.is_recovering => {}
            None => {
                let how = format!("0x{address:02X} is a word more than the changes account for");
                self.broken(Promise::Locality, how);
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct CoreClock {
    is_stopped: bool,
    divider: Option<u32>,
}

fn holds_one_of(versions: &[Values], pending: &Values, register: usize) -> bool {
    versions.iter().any(|values| values[register] == pending[register])
}

/// CLIDIVIDE goes before the core's reset, and the tests' SUBCK is at `Stage::Last`.
fn is_under_hold(register: &Register) -> bool {
    register.waits_for_vd() && !["CLIDIVIDE", "SUBCK"].contains(&register.name())
}

/// SHP and SHD act at the latch, so a hold does not hide them.
fn is_about_sampling(finding: &Finding) -> bool {
    finding.kind() == FindingKind::IllegalCombination && finding.message().contains("SHD")
}

/// Only a chip's garbage starts a still capture here. `still.rs` judges those that a driver starts.
fn is_of_a_capture(finding: &Finding) -> bool {
    finding.message().contains("while SUBSW is high")
}
