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
    /// A burst can run on to it from the word before.
    pub(super) const JOINED: u16 = 16;
    /// A step of a sequence, which has a frame of its own: it acts only when the latch rises.
    pub const STEP: u16 = 32;
    const FLAG_BITS: u32 = 6;

    /// The word at a 10-bit address.
    pub const fn new(address: u16, flags: u16) -> Self {
        Self(address << Self::FLAG_BITS | flags)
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
///
/// A slot takes `BYTES`. One is enough for up to eight runs of 8-bit addresses: it then has the number
/// of its run in place of `STEP` and its address.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(C)] // Small fields first: see `Link`.
pub struct Layout<const N: usize, const BYTES: usize = 2> {
    /// What to add to a slot of each run to get its address.
    offsets: [u8; RUNS],
    /// The slot that sets PREVENTUPDATE.
    pub hold: u16,
    /// The slot that clears it. Zero if the chip's map lacks the register.
    pub release: u16,
    slots: [[u8; BYTES]; N],
}

const RUNS: usize = 8;

impl<const N: usize, const BYTES: usize> Layout<N, BYTES> {
    /// The width of an address on the wire.
    pub(super) const ADDRESS_BITS: u8 = if BYTES == 1 { 8 } else { 10 };

    /// Works out where bursts can run.
    pub const fn new(slots: &[Slot; N], (hold, release): (u16, u16)) -> Self {
        let mut layout = Self { offsets: [0; RUNS], hold, release, slots: [[0; BYTES]; N] };
        let (mut i, mut run, mut before) = (0, 0, Slot(Slot::STEP));
        while i < N {
            let mut slot = slots[i];
            let follows = before.address() + 1 == slot.address();
            if follows && !before.is(Slot::STEP) && !slot.is(Slot::STEP) {
                slot.0 += Slot::JOINED;
            } else {
                slot.0 &= !Slot::TIED;
            }
            let [low, high] = slot.0.to_le_bytes();
            layout.slots[i][BYTES - 1] = high;
            layout.slots[i][0] = low;
            if BYTES == 1 {
                run += (i > 0 && !follows) as usize;
                layout.offsets[run] = (slot.address() as u8).wrapping_sub(i as u8);
                layout.slots[i][0] = low % Slot::STEP as u8 + run as u8 * Slot::STEP as u8;
            }
            (i, before) = (i + 1, slot);
        }
        layout
    }

    /// The slot at `index`. Past the end is a word that nothing leads to.
    #[inline(always)]
    pub const fn slot(&self, index: usize) -> Slot {
        if index >= N {
            return Slot(0);
        }
        let (low, high) = (self.slots[index][0], self.slots[index][BYTES - 1]);
        if BYTES > 1 {
            return Slot(u16::from_le_bytes([low, high]));
        }
        let offset = self.offsets[low as usize / Slot::STEP as usize];
        Slot::new(offset.wrapping_add(index as u8) as u16, low as u16 % Slot::STEP)
    }

    /// The first and last slot of the words that go out whenever the one at `index` does.
    #[inline(always)]
    pub const fn span(&self, index: usize) -> (usize, usize) {
        let first = index.wrapping_sub(self.slot(index).is(Slot::UPPER_HALF) as usize);
        (first, first.wrapping_add(self.slot(first.wrapping_add(1)).is(Slot::UPPER_HALF) as usize))
    }
}
