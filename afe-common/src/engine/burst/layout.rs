//! Where a chip's words are and how they behave.

/// One word of a [`Layout`]: its address, and flags that say what writing it entails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u16);

impl Slot {
    /// A half of a double-wide register. The lower comes first.
    pub const HALF: u16 = 1;
    /// It should share a frame with the word before: an upper half, or one of a pair with a rule.
    pub const TIED: u16 = 2;
    /// The upper half of a double-wide register.
    pub const UPPER_HALF: u16 = Self::HALF + Self::TIED;
    /// It acts at the next VD, and not when the latch rises.
    pub const WAITS_FOR_VD: u16 = 4;
    /// Rewriting the same value might do something, so it never fills a burst.
    pub const ACTS_AGAIN: u16 = 8;
    /// A step of a sequence, which must have acted before the next word is sent.
    pub const STEP: u16 = 16;
    /// A burst can run on to it from the word before.
    pub(super) const JOINED: u16 = 32;
    const FLAG_BITS: u32 = 6;

    /// The word at a 10-bit address.
    pub const fn new(address: u16, flags: u16) -> Self {
        Self((address << Self::FLAG_BITS) + flags)
    }

    /// The word's address.
    pub const fn address(self) -> u16 {
        self.0 >> Self::FLAG_BITS
    }

    /// Whether it has all of `flags`.
    pub const fn is(self, flags: u16) -> bool {
        self.0 & flags == flags
    }

    /// Whether a burst may rewrite it, unchanged, on its way to other words.
    pub(super) const fn can_fill(self) -> bool {
        self.0 & (Self::HALF + Self::ACTS_AGAIN + Self::STEP) == 0
    }
}

/// A chip's words in the order in which they are sent. `N` is a multiple of 4, up to 1024.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(C)] // Small fields first: see `Link`.
pub struct Layout<const N: usize> {
    pub(super) address_bits: u8,
    pub(super) hold_and_release: Option<(u16, u16)>,
    slots: [Slot; N],
}

impl<const N: usize> Layout<N> {
    /// Works out where bursts can run.
    pub const fn new(address_bits: u8, mut slots: [Slot; N], hold: Option<(u16, u16)>) -> Self {
        let mut i = 1;
        while i < N {
            let (before, slot) = (slots[i - 1], slots[i]);
            let is_release = matches!(hold, Some((_, release)) if release as usize == i);
            let stands_apart = before.is(Slot::STEP) || slot.is(Slot::STEP) && !is_release;
            if before.address() + 1 == slot.address() && !stands_apart {
                slots[i].0 += Slot::JOINED;
            } else {
                slots[i].0 &= !Slot::TIED;
            }
            i += 1;
        }
        Self { address_bits, hold_and_release: hold, slots }
    }

    /// The slots that set and clear PREVENTUPDATE, if the chip's map has it.
    pub const fn hold_and_release(&self) -> Option<(u16, u16)> {
        self.hold_and_release
    }

    /// The slot at `index`. Past the end is a word that nothing leads to.
    #[inline(always)]
    pub const fn slot(&self, index: usize) -> Slot {
        if index < N { self.slots[index] } else { Slot(0) }
    }

    /// The first and last slot of the words that go out whenever the one at `index` does.
    #[inline(always)]
    pub const fn span(&self, index: usize) -> (usize, usize) {
        let slot = self.slot(index);
        let first = index - slot.is(Slot::UPPER_HALF) as usize;
        (first, first + slot.is(Slot::HALF) as usize)
    }
}
