/// Each frame's length in bits, and its bytes.
/// For each frame, lower the latch, clock out its bits, each byte MSB first, and raise the latch.
pub const FRAMES: &[(usize, &[u8])] = &[
    (20, &[0x40, 0x1A, 0x40]),
    (14, &[0xF7, 0x20]),
];
