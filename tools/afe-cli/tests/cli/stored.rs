//! A file of each stored format and version opens whole. Never edit the files: add new ones.

use crate::run::{Folder, afe, decode};

#[test]
fn register_script_1() {
    let script = include_str!("../data/stored/script-1.txt");
    let encoded = afe("encode --part ad9849 --format vcd -", script);
    // 21.2 dB is the code 600, which is 9 x 64 + 0x18.
    let words =
        [(0x07, 31), (0x08, 21), (0x09, 33), (0x0A, 42), (0x02, 0x18), (0x03, 9), (0xEF, 4)];
    assert_eq!((encoded.status, decode("ad9849", encoded.out).words()), (0, words.into()));
}

#[test]
fn ad989x_map_1() {
    let folder = Folder::with(&[("map.csv", include_bytes!("../data/stored/map-1.csv"))]);
    let rust = folder.afe("map map.csv", "").clean();
    for entry in [
        "assuming_ad9848_front_end",
        r#"new("HDLEN_0", 0x300, 0, 12).with_default(780)"#,
        r#"new("SWEEP_0", 0x302, 0, 1).with_default(0)"#,
        r#"new("MULTI_0", 0x302, 1, 1).with_default(1)"#,
        r#"new("VTPTOG1_0", 0x303, 0, 12),"#,
        r#"custom("My own", 0x305, 2, 7, ad989x::Stage::AfterEnable).with_default(5)"#,
        r#"custom("READOUT", 0x308, 0, 3, ad989x::Stage::Configure).with_default(2)"#,
    ] {
        assert!(rust.contains(entry), "no {entry} in {rust}");
    }
    let encoded = folder.afe("encode --part ad9895 --map map.csv --format vcd -", "readout = 3");
    assert_eq!(decode("ad9895", encoded.clean()).words(), [(0x308, 3)]);
}
