//! The clamps and preblanking.

use afe_common::Invalid;
use afe_common::Signal;
use afe_common::adi::{CcdLayout, Pulse};
use afe_common::internal::adi::Regions;

use crate::registers::*;
use crate::{Ad989x, Builder};

/// The families of one signal's registers: SPOL, TOG1 and TOG2, then SPTR, then SCP.
struct Block([Register; 3], Register, Register);

const CLPOB: Block = Block([CLPOBSPOL, CLPOBTOG1, CLPOBTOG2], CLPOBSPTR, CLPSCP);
const CLPDM: Block = Block([CLPDMSPOL, CLPDMTOG1, CLPDMTOG2], CLPDMSPTR, CLPSCP);
const PBLK: Block = Block([PBLKSPOL, PBLKTOG1, PBLKTOG2], PBLKSPTR, PBLKSCP);

/// Clamps and preblanking. Each takes up to four regions as their first lines and their pulses;
/// the first starts at line 0 and the rest follow in order. HBLK is part of a
/// [`Region`](crate::Region).
impl<P: Ad989x> Builder<P> {
    /// One pulse for both CLPOB and CLPDM, so at least 4 pixels wide. At VD.
    #[doc(alias("CLPOB", "SINGLE_CLAMP", "CLPSCP"))]
    pub const fn clamp_regions(self, regions: &[(u16, Pulse)]) -> Self {
        let regions = Regions::of_pulses(Signal::DummyClamp, regions);
        self.put_drafted(SINGLE_CLAMP, 1)
            .signal(&CLPOB, regions, true)
            .signal(&CLPDM, regions, false)
    }

    /// A pulse for CLPOB, then one for CLPDM. The two share their regions. At VD.
    #[doc(alias = "CLPDM")]
    pub const fn separate_clamp_regions(self, regions: &[(u16, Pulse, Pulse)]) -> Self {
        match Regions::of_clamps(regions) {
            Ok([black, dummy]) => self.separate_clamps(Ok(black), Ok(dummy)),
            Err(invalid) => self.refuse(invalid),
        }
    }

    /// PBLK. At VD.
    #[doc(alias("PBLK", "PBLKSCP"))]
    pub const fn pre_blank_regions(self, regions: &[(u16, Pulse)]) -> Self {
        self.signal(&PBLK, Regions::of_pulses(Signal::PreBlank, regions), true)
    }

    /// CLPOB, CLPDM and PBLK to suit a CCD. At VD. For HBLK, give [`CcdLayout::blanking`] to the
    /// field's regions.
    pub const fn ccd_layout(self, ccd: CcdLayout) -> Self {
        // A layout gives both clamps the same regions.
        self.separate_clamps(ccd.regions(Signal::ObClamp), ccd.regions(Signal::DummyClamp)).signal(
            &PBLK,
            ccd.regions(Signal::PreBlank),
            true,
        )
    }

    const fn separate_clamps(
        self,
        black: Result<Regions, Invalid>,
        dummy: Result<Regions, Invalid>,
    ) -> Self {
        self.put_drafted(SINGLE_CLAMP, 0).signal(&CLPOB, black, true).signal(&CLPDM, dummy, true)
    }

    /// Region n gets sequence n.
    const fn signal(
        mut self,
        &Block(sequence, pointer, change): &Block,
        regions: Result<Regions, Invalid>,
        is_used: bool,
    ) -> Self {
        let regions = match regions {
            Ok(regions) => regions,
            Err(invalid) => return self.refuse(invalid),
        };
        let mut draft = self.draft();
        draft.values.keeps_timing = false;
        let mut i = 0;
        while i < Regions::MAX {
            let (line, pulse) = regions.get(i);
            let is_needed = is_used && regions.pointer(i) as usize == i;
            draft.put_each(is_needed, &sequence, i, &pulse.values());
            draft.put_if(is_needed, pointer.nth(i), regions.pointer(i));
            if i > 0 {
                draft.put(change.nth(i - 1), line);
            }
            i += 1;
        }
        self
    }
}
