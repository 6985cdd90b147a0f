//! The AD9849's settings as bursts, encoded at compile time.

pub const LENGTH: usize = 137;
const NEVER: u16 = 4095;

/// Every setting, between PREVENTUPDATE = 1 and 0, for a CCD with this active area.
pub const fn settings(width: u16, height: u16) -> [u8; LENGTH] {
    let (black, line_end, end) = (116 + width, 140 + width, 35 + height);
    let (idle, clamp, blank) = ([1, NEVER, NEVER], [1, black, line_end], [1, 0, 96]);
    let lines = [25, 33, end];
    let clpdm = signal([idle, clamp, clamp, idle], lines, 1);
    let clpob = signal([idle, [1, 112, line_end], clamp, idle], lines, 1);
    let hblk = signal([blank, idle, idle, idle], [NEVER; 3], 0);
    let pblk = signal([[0, NEVER, NEVER], blank, blank, [0, NEVER, NEVER]], lines, 1);
    let clocks = [0, 0x00, 0x20, 3, 3, 3, 3, 0, 0x00, 0x10, 2, 0x24, 0x00];
    let timing: [u8; 142] =
        joined(&[&[0, 0], &clpdm, &[0, 0], &clpob, &[0, 0, 1], &hblk, &[0, 0], &pblk, &clocks]);
    encode(&[
        (0x19, &[1]),
        (0x1A, &[0, 0, 0, 0, 1, 0]),
        (0x64, &timing),
        (0x00, &[0x10, 0, 19, 6, 0, 2]), // 12 dB, and 128 LSB.
        (0x06, &[0b00_1001, 0, 0, 0, 0]),
        (0x16, &[1, 0, 0, 0]),
    ])
}

/// Four sequences, then the regions, whose pointers go up by `step`.
const fn signal(sequences: [[u16; 3]; 4], lines: [u16; 3], step: u8) -> [u8; 30] {
    const fn wide(value: u16) -> [u8; 2] {
        [(value % 64) as u8, (value / 64) as u8]
    }
    const fn pulse([level, first, second]: [u16; 3]) -> [u8; 5] {
        joined(&[&[level as u8], &wide(first), &wide(second)])
    }
    let ([a, b, c, d], [x, y, z]) = (sequences, lines);
    let regions: [u8; 10] =
        joined(&[&[0], &wide(x), &[step], &wide(y), &[2 * step], &wide(z), &[3 * step]]);
    joined(&[&pulse(a), &pulse(b), &pulse(c), &pulse(d), &regions])
}

const fn joined<const N: usize>(mut parts: &[&[u8]]) -> [u8; N] {
    let (mut whole, mut filled) = ([0; N], 0);
    while let [part, rest @ ..] = parts {
        whole.split_at_mut(filled).1.split_at_mut(part.len()).0.copy_from_slice(part);
        (parts, filled) = (rest, filled + part.len());
    }
    assert!(filled == N);
    whole
}

/// Each burst as its length in bytes, then its bits for a controller that sends MSB first.
pub const fn encode<const N: usize>(mut bursts: &[(u8, &[u8])]) -> [u8; N] {
    let (mut table, mut filled) = ([0; N], 0);
    while let [(address, words), rest @ ..] = bursts {
        let (mut bit, bits) = (0, 6 * words.len());
        table[filled] = 1 + bits.div_ceil(8) as u8;
        table[filled + 1] = address.reverse_bits();
        while bit < bits {
            table[filled + 2 + bit / 8] |= (words[bit / 6] >> (bit % 6) & 1) << (7 - bit % 8);
            bit += 1;
        }
        (bursts, filled) = (rest, filled + 2 + bits.div_ceil(8));
    }
    assert!(filled == N);
    table
}
