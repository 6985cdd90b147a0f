//! Where a chip's words are and how they behave.

/// One word of a [`Layout`]: its address, and flags that say what writing it entails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u16);

impl Slot {
    /// The upper half of a double-wide register, which must be `TIED` too.
    pub const UPPER_HALF: u16 = 1;
    /// No frame that can be cut elsewhere ends just before it.
    pub const TIED: u16 = 2;
    /// It acts at the next VD, and not when the latch rises.
    pub const WAITS_FOR_VD: u16 = 4;
    /// It never fills a burst: rewriting its value might do something.
    pub const ACTS_AGAIN: u16 = 8;
    /// A step of a sequence, which has a frame of its own: it acts only when the latch rises.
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

    /// Whether it has a flag.
    #[inline(always)]
    pub const fn is(self, flag: u16) -> bool {
        self.flags(flag) != 0
    }

    #[inline(always)]
    pub(super) const fn flags(self, mask: u16) -> u16 {
        self.0 & mask
    }
}

/// A chip's words in the order in which they are sent. `N` is a multiple of 4, and the last slot is
/// spare.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(C)] // Small fields first: see `Link`.
pub struct Layout<const N: usize> {
    pub(super) address_bits: u8,
    /// The slot that sets PREVENTUPDATE.
    pub hold: u16,
    /// The slot that clears it. Zero if the chip's map lacks the register.
    pub release: u16,
    slots: [Slot; N],
}

impl<const N: usize> Layout<N> {
    /// Works out where bursts can run.
    pub const fn new(address_bits: u8, mut slots: [Slot; N], (hold, release): (u16, u16)) -> Self {
        let mut i = 1;
        while i < N {
            let (before, slot) = (slots[i - 1], slots[i]);
            let stands_apart = before.is(Slot::STEP) || slot.is(Slot::STEP);
            if before.address() + 1 == slot.address() && !stands_apart {
                slots[i].0 += Slot::JOINED;
            } else {
                slots[i].0 &= !Slot::TIED;
            }
            i += 1;
        }
        Self { address_bits, hold, release, slots }
    }

    /// The slot at `index`. Past the end is a word that nothing leads to.
    #[inline(always)]
    pub const fn slot(&self, index: usize) -> Slot {
        if index < N { self.slots[index] } else { Slot(0) }
    }

    /// The first and last slot of the words that go out whenever the one at `index` does.
    #[inline(always)]
    pub const fn span(&self, index: usize) -> (usize, usize) {
        let first = index.wrapping_sub(self.slot(index).is(Slot::UPPER_HALF) as usize);
        (first, first.wrapping_add(self.slot(first.wrapping_add(1)).is(Slot::UPPER_HALF) as usize))
    }
}
