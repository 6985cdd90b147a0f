/// Replay with `Script::new::<ad984x::Ad9849>(WRITES)?.send(&mut transport)`.
pub const WRITES: &[(u16, u16)] = &[
    (0x02, 0x18), // ccdgain: low half
    (0x03, 0x09), // ccdgain: VGA gain 21.200 dB (code 600)
    (0xEF, 0x04), // rgdrv: 14 mA
];
