//! From words to registers: addresses, widths, double-wide pairs and padding.

use super::Chip;
use crate::model::{
    Bits, Effect, Event, FindingKind, NoteKind, Stage, Step, Stimulus, View, Word, Write,
};

/// What the last word leaves open, for the next word or the end of its frame to settle.
#[derive(Clone, Copy, Debug)]
pub(super) enum Previous {
    Settled,
    /// Its frame was skipped, so it may have been the low half of any register.
    Unseen,
    LowHalf {
        word: Word,
        may_be_padding: bool,
    },
    Reserved(u16),
    /// It replaced a value that was not, or not known to be, zero.
    Replaced(u16),
}

impl Chip {
    pub(super) fn apply(&mut self, step: Step) {
        match step {
            _ if self.system.is_reset_low => {
                let message = "a write while RESET is low is lost";
                self.log.broken(FindingKind::IllegalCombination, message);
            }
            Step::Word(word) => return self.take(word),
            Step::Load(word) => self.take(word),
            Step::BurstEnd { may_end_in_padding: true } => self.judge_padding(),
            Step::BurstEnd { may_end_in_padding: false } => {}
            Step::Skipped => self.previous = Previous::Unseen,
        }
        self.bank.latch(self.model.layout());
        self.react(Stimulus::Latch);
    }

    /// Reports a low half that its high half did not follow. The register keeps its value.
    pub(super) fn drop_low_half(&mut self) {
        let Previous::LowHalf { word, may_be_padding } = self.previous else {
            return;
        };
        self.previous = Previous::Settled;
        let (low, name) = (word.address, self.name_at(word.address));
        if may_be_padding {
            let message =
                format!("a burst's padding spills into 0x{low:02X}, the low half of {name}");
            self.log.broken(FindingKind::Padding, message);
        } else {
            let high = low + 1;
            let message =
                format!("{name} keeps its value: 0x{high:02X} did not follow 0x{low:02X}");
            self.log.broken(FindingKind::HalfRegister, message);
        }
    }

    fn take(&mut self, word: Word) {
        self.words += 1;
        let low = match self.previous {
            Previous::LowHalf { word: low, .. } if low.address + 1 == word.address => {
                Some(low.data)
            }
            _ => {
                self.drop_low_half();
                None
            }
        };
        let follows_unseen = matches!(self.previous, Previous::Unseen);
        self.previous = Previous::Settled;

        let layout = self.model.layout();
        let Some(index) = layout.slot_at(word.address) else {
            return self.take_unlisted(word);
        };
        let slot = &layout.slots[index];
        let is_high = word.address != slot.address;
        let shift = layout.word_bits * u8::from(is_high);
        let used = (slot.used >> shift & ((1 << layout.word_bits) - 1)) as u16;
        let data = word.data & used;
        let bits = u32::from(data) << shift | u32::from(low.unwrap_or(0));
        let effect = match (slot.is_double, is_high, low) {
            (true, false, _) => Effect::LowHalf,
            (true, true, None) => Effect::LoneHighHalf,
            _ => Effect::Stored { slot: index, bits },
        };
        self.record(word, effect);
        if data != word.data {
            self.report_excess(word, used);
        }
        match effect {
            Effect::LowHalf => {
                let word = Word { data, ..word };
                self.previous = Previous::LowHalf { word, may_be_padding: false };
            }
            Effect::LoneHighHalf => {
                self.bank.store(index, Bits { value: bits, known: !0 << shift });
                if !follows_unseen {
                    self.report_lone_high(word.address);
                }
            }
            _ => {
                let (address, value) = (word.address, bits);
                self.react(Stimulus::Write { address, value });
                self.store(index, bits);
            }
        }
    }

    fn store(&mut self, index: usize, bits: u32) {
        let (model, layout) = (&*self.model, self.model.layout());
        let before = View {
            layout,
            system: &self.system,
            bank: &self.bank,
            memory: &self.memory,
            stage: Stage::Chosen,
        };
        for (register, value) in layout.split(index, bits) {
            model.check_value(register, value, before, &mut self.log);
        }
        // A zero is the usual end of a double-wide register, and of an update.
        let slot = &layout.slots[index];
        let is_hold = model.update_hold().is_some_and(|hold| hold.address() == slot.address);
        if !slot.is_double && !is_hold && before.at(slot.address).is_some_and(|old| old != 0) {
            self.previous = Previous::Replaced(slot.address);
        }
        self.bank.store(index, Bits { value: bits, known: !0 });
        for (register, value) in layout.split(index, bits) {
            model.after_write(register, value, &mut self.bank);
        }
        self.is_unjudged = true;
    }

    fn take_unlisted(&mut self, word: Word) {
        self.record(word, Effect::Unlisted);
        let Word { address, data } = word;
        let layout = self.model.layout();
        let exists = address >> self.model.port().framing.address_bits() == 0;
        if layout.is_complete || !exists {
            let message = format!("the {} has no register at 0x{address:02X}", self.part);
            self.log.broken(FindingKind::ReservedAddress, message);
            self.previous = Previous::Reserved(address);
            return;
        }
        let used = (1 << layout.word_bits) - 1;
        if self.unmapped.insert(address, data & used) != Some(0) {
            self.previous = Previous::Replaced(address);
        }
        if data > used {
            self.report_excess(word, used);
        }
    }

    /// The frame filled whole bytes and ended in a zero word. A sender that meant the zero puts
    /// the same bits on the wire, so it is a broken rule only where it cannot have been meant.
    fn judge_padding(&mut self) {
        match &mut self.previous {
            Previous::LowHalf { may_be_padding, .. } => *may_be_padding = true,
            &mut Previous::Reserved(address) => {
                let message = format!("a burst's padding spills into 0x{address:02X}");
                self.log.broken(FindingKind::Padding, message);
            }
            &mut Previous::Replaced(address) => {
                let name = self.name_at(address);
                let message = format!(
                    "the burst's last word clears 0x{address:02X} ({name}); \
                     if it was sent as padding, split the burst"
                );
                self.log.note(NoteKind::PossiblePadding, message);
            }
            Previous::Settled | Previous::Unseen => {}
        }
    }

    fn record(&mut self, Word { address, data }: Word, effect: Effect) {
        let (time_ps, model, system) = (self.log.now, self.model.clone(), self.system);
        self.log.events.push(Event::Write(Write { time_ps, address, data, effect, model, system }));
    }

    fn report_excess(&mut self, Word { address, data }: Word, used: u16) {
        let name = self.name_at(address);
        let message =
            format!("0x{data:02X} sent to 0x{address:02X} ({name}), whose bits are 0x{used:02X}");
        self.log.broken(FindingKind::ExcessBits, message);
    }

    fn report_lone_high(&mut self, high: u16) {
        let (low, name) = (high - 1, self.name_at(high));
        let message = format!(
            "the low bits of {name} are undefined: 0x{low:02X} did not precede 0x{high:02X}"
        );
        self.log.broken(FindingKind::HalfRegister, message);
    }

    fn name_at(&self, address: u16) -> String {
        let layout = self.model.layout();
        layout.slot_at(address).map_or("unknown", |slot| &layout.slots[slot].name).to_owned()
    }
}
