//! What each call allows and demands, and the reckoning once the driver is in step.

use super::*;
use crate::rig::next_field;

/// A call may cost this many words for each that it changes, to fill the gaps in a burst.
const WORDS_PER_WORD: usize = 3;
/// It may also cost a hold, a release and a timing-core reset.
const WORDS_PER_CALL: usize = 4;

impl Judge {
    /// A call was accepted, and made `values` the wanted ones.
    pub fn call(&mut self, call: Call, values: Option<Values>) {
        self.tell(format_args!("{call:x?}"));
        let command = match call {
            Call::Setting => None,
            Call::Hold | Call::Release => {
                self.user_holds = matches!(call, Call::Hold);
                self.restart_waits();
                None
            }
            Call::Command(command) => Some(command),
            Call::Raw { address, data } => {
                (self.command_in)(address, data).inspect(|_| self.raw_command_at = Some(address))
            }
        };
        if let Some(command) = command {
            let version = self.wanted.len() - 1;
            let account = self.allow(command);
            if matches!(call, Call::Command(_)) && !account.is_due {
                // One that is left from a broken frame may go out at any time.
                let follows =
                    if account.credit == 1 && command.follows_changes() { version } else { 0 };
                *account =
                    Account { credit: account.credit, is_due: true, follows, ..Account::default() };
            }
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
            is_group = *episode.interrupted_at.get_or_insert(self.frames) == self.frames;
            episode.is_overloaded |= !is_group;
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

    pub fn power_up(&mut self) {
        self.episode.is_powering_up = true;
        // It drops a trigger that is waiting, as a bus error does.
        self.episode.commands.entry(Command::Trigger).or_default().is_due = false;
        self.recover();
    }

    /// The driver has cause to write everything.
    pub(super) fn recover(&mut self) {
        self.tell(format_args!("a power-up is due"));
        (self.episode.is_recovering, self.follows_break) = (true, true);
        self.restart_waits();
        self.allow(Command::CoreReset);
        if self.episode.is_powering_up && !self.knows_field {
            self.allow(Command::NextField);
        }
    }

    fn restart_waits(&mut self) {
        self.episode.changes.iter_mut().for_each(|change| change.overtakes.clear());
        self.episode.commands.values_mut().for_each(|account| account.overtakes.clear());
    }

    pub(super) fn allow(&mut self, command: Command) -> &mut Account {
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

/// CLIDIVIDE goes before the core's reset, and the tests' SUBCK is at `Stage::Last`.
fn is_under_hold(register: &Register) -> bool {
    register.waits_for_vd() && !["CLIDIVIDE", "SUBCK"].contains(&register.name())
}
