//! The datasheet's name of each register that is a setting.

use super::*;

macro_rules! names {
    (
        $($register:ident)*;
        $($block:ident $level:literal [$($n:literal)*] [$($later:literal)*];)*
    ) => {&[
        $((stringify!($register), $register),)*
        ("PXGA_GAIN0", PXGA_GAIN[0]), ("PXGA_GAIN1", PXGA_GAIN[1]),
        ("PXGA_GAIN2", PXGA_GAIN[2]), ("PXGA_GAIN3", PXGA_GAIN[3]),
        $(
            (concat!(stringify!($block), "DIR"), $block.dir),
            (concat!(stringify!($block), "POL"), $block.pol()),
            $(
                (concat!(stringify!($block), $level, $n), $block.sequence($n)[0]),
                (concat!(stringify!($block), "TOG1_", $n), $block.sequence($n)[1]),
                (concat!(stringify!($block), "TOG2_", $n), $block.sequence($n)[2]),
            )*
            $((concat!(stringify!($block), "SPTR", $n), $block.sptr($n)),)*
            $((concat!(stringify!($block), "SCP", $later), $block.scp($later)),)*
        )*
    ]};
}

pub const NAMES: &[(&str, Field)] = names! {
    OPRMODE CTLMODE OUT_CONT UPDATE READBACK DISABLERESTORE VDHDPOL HBLKRETIME HBLKEXTMASK
    H1POL H1POSLOC H1NEGLOC RGPOL RGPOSLOC RGNEGLOC SHPPOSLOC SHDPOSLOC DOUTPHASE
    H1DRV H2DRV H3DRV H4DRV RGDRV CCDGAIN REFBLACK;
    CLPDM "SPOL" [0 1 2 3] [1 2 3];
    CLPOB "SPOL" [0 1 2 3] [1 2 3];
    HBLK "MASK" [0 1 2 3] [1 2 3];
    PBLK "SPOL" [0 1 2 3] [1 2 3];
};
