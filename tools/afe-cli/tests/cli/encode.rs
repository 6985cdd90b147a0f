//! What `afe encode` puts on the wire.

use afe_sim::PartId;

use crate::run::{afe, decode};

include!("../data/frames.rs");

const SCRIPT: &str = "ccdgain = 600\nrgdrv = 4\n";

#[test]
fn each_family_has_its_own_frame() {
    for (part, script, hex) in [
        // Six address bits and ten data bits, MSB first, one word a frame.
        ("vsp2264", "0x01 0x2A5\n0x01 0x001", "06 A5\n04 01\n"),
        ("tlv990", "0x01 0x2FF\n0x02 0x80", "06 FF\n08 80\n"),
        // 01000000 000110 100100, and 11110111 001000.
        ("ad9849", SCRIPT, "40 1A 40\nF7 20\n"),
        // 1000011100 110000 100000
        ("ad9895", "h1drv = 3\nh2drv = 1", "87 30 80\n"),
    ] {
        assert_eq!(afe(&format!("encode --part {part} -"), script).clean(), hex);
    }
}

#[test]
fn spi_splits_a_burst_whose_padding_would_be_a_word() {
    let script = "0x07 1\n0x08 2\n0x09 3\n";
    assert_eq!(afe("encode --part ad9848 -", script).clean(), "E0 81 00\n90 C0\n");
    assert_eq!(
        afe("encode --part ad9848 --via bitbang -", script).clean(),
        "E0 81 0C 00 # 26 bits\n"
    );
}

#[test]
fn the_scripts_order_is_kept() {
    assert_eq!(
        afe("encode --part ad9848 -", "0x08 2\n0x07 1\n0x07 1").clean(),
        "10 40\nE0 80\nE0 80\n"
    );
}

#[test]
fn the_rust_array_compiles() {
    let rust = afe("encode --part ad9849 --via bitbang --format rust -", SCRIPT).clean();
    assert_eq!(rust, include_str!("../data/frames.rs"));
    assert_eq!(FRAMES, [(20, &[0x40, 0x1A, 0x40][..]), (14, &[0xF7, 0x20])]);
}

#[test]
fn the_c_arrays_give_bytes_and_lengths() {
    let c = afe("encode --part ad9849 --format c -", SCRIPT).clean();
    assert!(c.contains("uint8_t afe_bytes[] = {\n    0x40, 0x1A, 0x40,\n    0xF7, 0x20,\n};"));
    assert!(c.contains("uint16_t afe_frame_bits[] = {\n    24, 16,\n};"));
}

#[test]
fn the_arrays_can_be_named() {
    let named =
        |format| afe(&format!("encode --part ad9849 --name boot --format {format} -"), SCRIPT);
    let c = named("c").clean();
    assert!(
        c.contains(" boot_bytes[] ") && c.contains(" boot_frame_bits[] ") && !c.contains("afe_")
    );
    assert!(named("rust").clean().contains("pub const BOOT_FRAMES: "));
    named("hex").is_refused_outright("--name is for --format c or rust");
    afe("encode --part ad9849 --format c --name 2*/ -", SCRIPT).is_refused_outright("is a letter");
}

#[test]
fn a_broken_rule_is_reported_with_its_line_and_still_encoded() {
    let outcome = afe("encode --part ad9849 -", "# Reserved\n0x0B 0x01\n0x02 0x16\n");
    assert_eq!((outcome.status, &*outcome.out), (1, "D0 80\n40 68\n"));
    assert!(outcome.err.starts_with("standard input: line 2: broken rule: reserved address"));
    assert!(outcome.err.contains("half a double-wide register"));
}

#[test]
fn decoding_what_is_encoded_gives_the_same_writes() {
    let mut random = fastrand::Rng::with_seed(6);
    for &part in PartId::ALL {
        let (addresses, values) = match part {
            PartId::Vsp2264 | PartId::Vsp2265 => (64, 1024),
            PartId::Tlv990 => (16, 1024),
            PartId::Ad9848 | PartId::Ad9849 => (256, 64),
            _ => (1024, 64),
        };
        let mut words = Vec::new();
        for length in (1..14).chain([200]) {
            let run = (random.u16(..addresses)..).take(length);
            words.extend(run.map(|address| (address % addresses, random.u16(..values))));
        }
        let script: String = words.iter().map(|(a, d)| format!("{a:#x} {d:#x}\n")).collect();
        let part = part.id();
        for via in ["spi", "bitbang"] {
            let encode = format!("encode --part {part} --via {via} --format vcd -");
            let vcd = afe(&encode, &script).out;
            let decoded = decode(part, &vcd);
            assert_eq!(decoded.words(), words, "{part} by {via}");
            assert!(!decoded.each("finding", "kind").contains(&"timing".into()));
            let again = afe(&format!("decode --part {part} --format script -"), &vcd).out;
            assert_eq!(afe(&encode, again).out, vcd);
        }
    }
}
