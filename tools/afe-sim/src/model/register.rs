//! Where each register lives.

use std::collections::HashMap;

/// When the chip acts on a written value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Load {
    Latch,
    Vd,
    /// At the line where the sensor gates read the picture out.
    SensorGate,
    /// At VD, after which the value is 0 again.
    Trigger,
}

/// A named register: a run of bits that starts in the word at one address.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Register {
    name: String,
    address: u16,
    offset: u8,
    width: u8,
    word_bits: u8,
    reset: Option<u32>,
    pub(crate) load: Load,
    /// A user's own, which means nothing to the model whatever its name.
    pub(crate) is_custom: bool,
    /// Its place in [`Layout::registers`].
    pub(crate) index: usize,
}

impl Register {
    /// A register that starts at bit 0, waits for VD and has no known reset value.
    /// `word_bits` is the number of data bits at each of the part's addresses.
    pub(crate) fn new(name: impl Into<String>, address: u16, width: u8, word_bits: u8) -> Self {
        let (name, load, is_custom) = (name.into(), Load::Vd, false);
        Self { name, address, offset: 0, width, word_bits, reset: None, load, is_custom, index: 0 }
    }

    pub(crate) fn at_bit(self, offset: u8) -> Self {
        Self { offset, ..self }
    }

    pub(crate) fn resets_to(self, value: u32) -> Self {
        Self { reset: Some(value), ..self }
    }

    /// Makes it act when the latch rises instead of at VD.
    pub(crate) fn at_latch(self) -> Self {
        self.loading(Load::Latch)
    }

    pub(crate) fn loading(self, load: Load) -> Self {
        Self { load, ..self }
    }

    pub(crate) fn custom(self) -> Self {
        Self { is_custom: true, ..self }
    }

    /// The datasheet's name for it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The address of its lowest bit.
    pub fn address(&self) -> u16 {
        self.address
    }

    /// The position of its lowest bit in the word at [`address`](Self::address).
    pub fn offset(&self) -> u8 {
        self.offset
    }

    /// Its width in bits.
    pub fn width(&self) -> u8 {
        self.width
    }

    /// How many addresses it covers: 2 if it is double-wide, with the low bits at the first.
    pub fn words(&self) -> u8 {
        self.offset.saturating_add(self.width).div_ceil(self.word_bits)
    }

    /// Its value after a reset, if the datasheet prints one.
    pub fn reset_value(&self) -> Option<u32> {
        self.reset
    }

    /// Whether a write stays pending until the next field. If not, it acts when the latch rises.
    pub fn waits_for_vd(&self) -> bool {
        self.load != Load::Latch
    }

    /// Its largest value.
    pub(crate) fn all_ones(&self) -> u32 {
        (1 << self.width) - 1
    }
}

/// What the chip updates in one go: one address or a double-wide pair, with the registers in it.
#[derive(Debug, Default)]
pub(crate) struct Slot {
    pub name: String,
    pub address: u16,
    pub is_double: bool,
    pub registers: Vec<usize>,
    pub used: u32,
    pub at_latch: u32,
    pub at_sensor_gate: u32,
    pub triggers: u32,
    pub reset: u32,
    pub reset_known: u32,
}

/// A part's registers, indexed by name and by address.
#[derive(Debug)]
pub(crate) struct Layout {
    pub word_bits: u8,
    pub registers: Vec<Register>,
    pub slots: Vec<Slot>,
    /// Whether an address that is not listed is reserved, rather than just unknown to us.
    pub is_complete: bool,
    slot_by_address: Vec<Option<usize>>,
    /// Holds each name both as printed and [`folded`].
    by_name: HashMap<String, usize>,
}

impl Layout {
    /// The registers must not overlap, nor may one double-wide pair start inside another.
    pub fn new(mut registers: Vec<Register>) -> Self {
        registers.sort_by_key(|register| (register.address, register.offset));
        let mut layout = Self {
            word_bits: registers.first().map_or(0, |register| register.word_bits),
            registers: Vec::with_capacity(registers.len()),
            slots: Vec::new(),
            is_complete: true,
            slot_by_address: Vec::new(),
            by_name: HashMap::new(),
        };
        for (index, register) in registers.into_iter().enumerate() {
            layout.push(Register { index, ..register });
        }
        layout
    }

    /// Accepts another spelling of a register's name.
    pub fn alias(&mut self, alias: &str, name: &str) {
        self.by_name.insert(folded(alias), self.by_name[name]);
    }

    pub fn find(&self, name: &str) -> Option<&Register> {
        let index = self.by_name.get(name).or_else(|| self.by_name.get(&folded(name)))?;
        Some(&self.registers[*index])
    }

    pub fn slot_at(&self, address: u16) -> Option<usize> {
        *self.slot_by_address.get(usize::from(address))?
    }

    /// The slot that holds a register, and the position of the register's lowest bit in it.
    pub fn locate(&self, register: &Register) -> (usize, u8) {
        let slot = self.slot_at(register.address).expect("the register is of this layout");
        let in_high_word = register.address != self.slots[slot].address;
        (slot, register.offset + self.word_bits * u8::from(in_high_word))
    }

    /// Splits a slot's bits into the values of its registers.
    pub fn split(&self, slot: usize, bits: u32) -> impl Iterator<Item = (&Register, u32)> {
        self.slots[slot].registers.iter().map(move |&index| {
            let register = &self.registers[index];
            (register, bits >> self.locate(register).1 & register.all_ones())
        })
    }

    fn push(&mut self, register: Register) {
        let index = self.slot_at(register.address).unwrap_or_else(|| {
            self.slots.push(Slot { address: register.address, ..Slot::default() });
            self.slots.len() - 1
        });
        let start = usize::from(register.address);
        let end = start + usize::from(register.words());
        self.slot_by_address.resize(end.max(self.slot_by_address.len()), None);
        self.slot_by_address[start..end].fill(Some(index));

        let shift = self.locate(&register).1;
        let mask = register.all_ones() << shift;
        let slot = &mut self.slots[index];
        if !slot.name.is_empty() {
            slot.name.push_str(", ");
        }
        slot.name.push_str(&register.name);
        slot.is_double |= register.words() == 2;
        slot.registers.push(register.index);
        slot.used |= mask;
        match register.load {
            Load::Latch => slot.at_latch |= mask,
            Load::SensorGate => slot.at_sensor_gate |= mask,
            Load::Trigger => slot.triggers |= mask,
            Load::Vd => {}
        }
        if let Some(value) = register.reset {
            slot.reset |= value << shift;
            slot.reset_known |= mask;
        }
        self.by_name.insert(folded(&register.name), register.index);
        self.by_name.insert(register.name.clone(), register.index);
        self.registers.push(register);
    }
}

/// A name without its letter case, spaces and underscores.
pub(crate) fn folded(name: &str) -> String {
    let kept = name.chars().filter(|&c| c != '_' && !c.is_whitespace());
    kept.flat_map(char::to_lowercase).collect()
}
