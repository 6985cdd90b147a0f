/// Each frame's length in bits, and its bytes.
/// Send each frame with the latch low, and each byte MSB first.
pub const FRAMES: &[(usize, &[u8])] = &[
    (20, &[0x40, 0x1A, 0x40]),
    (14, &[0xF7, 0x20]),
];
