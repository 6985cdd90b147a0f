//! Where a chip's words are and how they behave.

/// One word of a [`Layout`]: its address and what writing it entails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u16);

impl Slot {
    const ADDRESS: u16 = 0x3FF;
    const UPPER_HALF: u16 = 0x400;
    const WAITS_FOR_VD: u16 = 0x800;
    const HAS_SIDE_EFFECT: u16 = 0x1000;

    /// A word that acts when the latch rises, and may be rewritten freely.
    pub const fn new(address: u16) -> Self {
        Self(address & Self::ADDRESS)
    }

    /// The upper half of a double-wide register, whose lower half is the slot before.
    #[must_use]
    pub const fn upper_half(self) -> Self {
        Self(self.0 | Self::UPPER_HALF)
    }

    /// A word that acts at the next VD.
    #[must_use]
    pub const fn waiting_for_vd(self) -> Self {
        Self(self.0 | Self::WAITS_FOR_VD)
    }

    /// A word that must not be rewritten just to fill a burst.
    #[must_use]
    pub const fn with_side_effect(self) -> Self {
        Self(self.0 | Self::HAS_SIDE_EFFECT)
    }

    /// The word's address.
    pub const fn address(self) -> u16 {
        self.0 & Self::ADDRESS
    }

    /// See [`upper_half`](Self::upper_half).
    pub const fn is_upper_half(self) -> bool {
        self.0 & Self::UPPER_HALF != 0
    }

    /// Whether this is the first or only word of a register that waits for VD.
    pub(super) const fn starts_vd_register(self) -> bool {
        self.0 & (Self::WAITS_FOR_VD | Self::UPPER_HALF) == Self::WAITS_FOR_VD
    }

    pub(super) const fn has_side_effect(self) -> bool {
        self.0 & Self::HAS_SIDE_EFFECT != 0
    }
}

/// A chip's words in the order in which they are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout<const N: usize> {
    /// The width of an address on the wire.
    pub address_bits: u8,
    /// The indices of the slots that set and clear PREVENTUPDATE, if the chip's map has it.
    pub hold_and_release: Option<(u16, u16)>,
    /// The words.
    pub slots: [Slot; N],
}

impl<const N: usize> Layout<N> {
    /// The slot at `index`. Past the end is a word that nothing leads to.
    #[inline(never)]
    pub const fn slot(&self, index: usize) -> Slot {
        if index < N { self.slots[index] } else { Slot::new(0) }
    }

    /// Whether a burst can run on from `index` to the slot after it.
    pub(super) const fn runs_on(&self, index: usize) -> bool {
        self.slot(index).address() + 1 == self.slot(index + 1).address()
    }
}
