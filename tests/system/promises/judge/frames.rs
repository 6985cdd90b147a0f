//! The checks after each word and each serial frame.

use afe_sim::{Event, FindingKind};

use super::*;

/// How often one register may be written while a change to another waits: in the round under way
/// and in the next, each of which can start over twice.
const MAX_OVERTAKES: usize = 2 * 3;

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
            self.episode.interrupted_at = None;
            if self.user_holds && is_sound {
                self.broken(Promise::Groups, "the user's hold is released".into());
            }
        }
        // No driver can keep a frame from breaking between SHP and SHD.
        self.episode.is_recovering |= !is_whole;
        self.judge_rules(is_held, has_moved_sampling);
        if let Some(&(address, _)) = words.first() {
            self.judge_progress(address);
        }
        if !is_whole {
            // A command whose own frame breaks may be lost.
            self.episode.commands.values_mut().for_each(|account| account.is_due = false);
            self.recover();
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
        let is_too_often = |overtakes: &mut BTreeMap<u16, usize>| {
            let count = overtakes.entry(address).or_default();
            *count += 1;
            *count > MAX_OVERTAKES
        };
        let mut starved = None;
        for change in &mut self.episode.changes {
            if !change.waiting.is_empty() && is_too_often(&mut change.overtakes) {
                starved = Some(self.bench.chip().registers()[change.waiting[0]].name().into());
            }
        }
        for (command, account) in &mut self.episode.commands {
            if account.is_due && is_too_often(&mut account.overtakes) {
                starved = Some(format!("{command:?}"));
            }
        }
        if let Some(name) = starved {
            let how = format!("{name} still waits after {MAX_OVERTAKES} writes to 0x{address:02X}");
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
        account.overtakes.clear();
        let follows = std::mem::take(&mut account.follows);
        match account.credit.checked_sub(1) {
            Some(credit) => account.credit = credit,
            None => self.broken(Promise::CommandsOnce, format!("{command:?} acts uncalled for")),
        }
        // The command's own word has its bit set.
        let is_elsewhere = |r: usize| self.bench.chip().registers()[r].address() != address;
        let earlier = self.episode.changes.iter().filter(|change| change.version <= follows);
        let unsent = earlier
            .flat_map(|change| change.waiting.iter().map(|&r| (change.version, r)))
            .find(|&(version, r)| {
                !holds_one_of(&self.wanted[version..], &self.pending, r) && is_elsewhere(r)
            });
        if let Some((_, r)) = unsent {
            let how = format!("{command:?} overtakes the change to {}", self.name(r));
            self.broken(Promise::CommandsOnce, how);
        }
        if command == Command::SystemReset {
            self.brown_out();
            self.recover();
        }
    }

    /// An AD989x's timing core needs a reset after its clock has stopped or changed, and only then.
    fn watch_core_clock(&mut self) {
        let now = self.core_clock();
        let before = std::mem::replace(&mut self.core_clock, now);
        if now != before {
            let is_running = now.is_some_and(|clock| !clock.is_stopped) && !self.is_core_in_reset();
            self.allow(Command::CoreReset).is_due = is_running;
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

fn holds_one_of(versions: &[Values], pending: &Values, register: usize) -> bool {
    versions.iter().any(|values| values[register] == pending[register])
}

/// SHP and SHD act at the latch, so a hold does not hide them.
fn is_about_sampling(finding: &Finding) -> bool {
    finding.kind() == FindingKind::IllegalCombination && finding.message().contains("SHD")
}
