//! The timing diagram.

use afe_sim::{Ad989xMap, Chip, PartId, plot};

use crate::ad989x_shutter::{camera, still};
use crate::ad989x_timing::{blank, outputs, sequence};
use crate::support::{set, set_all, ti};

/// The texts of a picture, once it is known to be well-formed XML with nothing but drawing in it,
/// and no text that leaves the page or touches another.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let number =
        |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let [width, height] = ["width", "height"].map(|name| number(document.root_element(), name));
    assert!(!svg.contains("NaN"));

    let (mut texts, mut boxes) = (Vec::new(), Vec::<[f64; 4]>::new());
    for node in document.descendants().filter(|node| node.is_element()) {
        let tag = node.tag_name().name();
        assert!(["svg", "title", "rect", "g", "path", "text"].contains(&tag));
        if tag == "text" {
            let text = node.text().unwrap_or_default().trim();
            let [left, bottom, size] = ["x", "y", "font-size"].map(|name| number(node, name));
            let (right, top) = (left + 0.6 * size * text.chars().count() as f64, bottom - size);
            assert!(left >= 0.0 && right <= width && bottom <= height, "{text}");
            let touches = |b: &[f64; 4]| left < b[1] && b[0] < right && top < b[3] && b[2] < bottom;
            assert!(!boxes.iter().any(touches), "{text}");
            boxes.push([left, right, top, bottom]);
            texts.push(text.to_owned());
        }
    }
    texts
}

#[track_caller]
fn assert_shows(chip: &Chip, expected: &[&str]) {
    let svg = plot(chip, "");
    let texts = texts(&svg);
    for text in expected {
        assert!(texts.iter().any(|t| t == text), "{text:?} in {texts:?}");
    }
}

/// A sweep of 23 lines, a sensor-gate line and a readout, with a clamp on every line.
fn interline_field() -> Chip {
    let mut chip = blank();
    chip.set_pixel_clock_hz(25_000_000);
    chip.set_field_lines(1037);
    sequence(&mut chip, 0, &[0, 30], 60, 1190);
    sequence(&mut chip, 1, &[0, 200], 200, 1);
    outputs(&mut chip, 0, &[(0, 10), (0, 25), (0, 40), (0, 55)]);
    outputs(&mut chip, 1, &[(1, 104), (1, 184), (1, 144), (1, 224)]);
    #[rustfmt::skip]
    set_all(&mut chip, &[
        ("HDLEN_0", 3120), ("HDLEN_1", 3120), ("HDLASTLEN", 3120), ("SWEEP_0", 1),
        ("VTPRCP_1", 23), ("VTPREGPTR_1", 1), ("SGACTLINE", 25), ("SGMASK", 0b1111_1100),
        ("SGPOL_0", 1), ("SGTOG1_0", 1410), ("SGTOG2_0", 1640),
        ("CLPOBSPOL_0", 1), ("CLPOBTOG1_0", 10), ("CLPOBTOG2_0", 40),
        ("H1POSLOC", 0), ("H1NEGLOC", 32), ("RGPOSLOC", 0), ("RGNEGLOC", 16),
        ("SHPPOSLOC", 32), ("SHDPOSLOC", 59),
    ]);
    chip
}

#[test]
fn a_vsp2264_shows_its_pending_edges_and_its_shutter() {
    let mut chip = ti(PartId::Vsp2264, &[(0x12, 0x10F)]);
    chip.set_pixel_clock_hz(25_000_000);
    chip.set_line_pixels(3120);
    chip.set_field_lines(1037);
    let integration = "563 lines, 70.262 ms";
    assert_shows(&chip, &["SHP", "10.2", "24.2", "ns", "V1", "848", "204", integration]);
}

#[test]
fn a_vsp2265_shows_its_strobe_and_names_the_clock_that_it_assumes() {
    let chip = ti(PartId::Vsp2265, &[(0x0A, 0x43), (0x06, 500), (0x05, 0x154), (0x09, 20)]);
    let assumed = "No pixel clock was given, so this is drawn at 25 MHz.";
    assert_shows(&chip, &["STO", "502", "512", assumed]);
}

#[test]
fn a_panel_with_nothing_to_draw_says_why() {
    let reason = "Nothing to draw: the part has no timing generator.";
    assert_shows(&Chip::new(PartId::Tlv990), &["One line", "One field", reason]);
}

#[test]
fn an_ad9849_shows_each_kind_of_line() {
    let mut chip = Chip::new(PartId::Ad9849);
    chip.set_pixel_clock_hz(25_000_000);
    chip.set_line_pixels(800);
    chip.set_field_lines(500);
    #[rustfmt::skip]
    set_all(&mut chip, &[
        ("clpobdir", 0), ("clpdmdir", 0), ("pblkdir", 0), ("hblkdir", 0),
        ("clpobscp1", 12), ("clpobsptr0", 0), ("clpobsptr1", 1), ("clpobspol1", 1),
        ("clpobtog11", 741), ("clpobtog21", 777), ("shpposloc", 32),
    ]);
    assert_shows(&chip, &["24 (20.0 ns)", "Line 0", "Line 12", "741", "777"]);

    set_all(&mut chip, &[("preventupdate", 1), ("clpobtog11", 700)]);
    assert!(plot(&chip, "").contains("PREVENTUPDATE is set"));
}

#[test]
fn a_dense_field_is_summed_up_in_a_small_file() {
    let chip = interline_field();
    let sweep = "104 edges: 10, 40, 70, 100, 130, 160, 190, 220 ... 3100";
    assert_shows(&chip, &[sweep, "region 0, sweep", "Line 25", "25:1410", "1037"]);
    assert!(plot(&chip, "").len() < 100_000);
}

#[test]
fn an_ad9895_shows_its_shutter_and_the_fields_of_a_still() {
    assert_shows(&camera(), &["SUBCK", "one pulse a line", "VD", "HD"]);
    assert!(plot(&camera(), "").contains("20 lines a field, exposure 90.50 µs"));

    let mut chip = still();
    set_all(&mut chip, &[("EXPOSURE", 100), ("MSHUTOFF_FD", 100)]);
    let (run, readout) = ("Triggered: exposure field 2 to 99", "Triggered: readout field 2");
    // 2,310 + 100 x 2,360 pixels at 20 MHz.
    let exposure = "Its sensor gates end an exposure of 11.92 ms.";
    assert_shows(&chip, &["VSUB", "MSHUT", "STROBE", "10:7", run, exposure, readout, "Afterwards"]);
}

#[test]
fn a_line_of_no_pixels_is_not_drawn() {
    let mut chip = blank();
    set(&mut chip, "HDLEN_0", 0);
    set(&mut chip, "HDLASTLEN", 0);
    assert_shows(&chip, &["Nothing to draw: its length is 0."]);
}

#[test]
fn missing_vertical_clocks_are_explained() {
    let mut chip = blank();
    set(&mut chip, "VTPREGPTR_0", 7);
    assert!(plot(&chip, "").contains("The V clocks and the line length are unknown"));
}

#[test]
fn a_title_stays_text() {
    let chip = Chip::new(PartId::Tlv990);
    let shown = texts(&plot(&chip, "</text><a>&\"\0\n\u{202e}\u{ffff}é"));
    assert_eq!(shown[0], r#"TLV990-40 timing: </text><a>&"\0\n\u{202e}\u{ffff}é"#);
    let long = texts(&plot(&chip, &"#".repeat(500))).concat();
    assert_eq!(long.matches('#').count(), 500);
}

#[test]
fn any_contents_give_a_legible_picture() {
    let mapped = Chip::with_map(PartId::Ad9891, &Ad989xMap::placeholder_never_flash()).unwrap();
    for mut chip in PartId::ALL.iter().map(|&p| Chip::new(p)).chain([mapped]) {
        for seed in 0..4 {
            let svg = plot(&chip, "");
            assert!(texts(&svg).contains(&"One field".into()));
            chip.randomise(seed);
            chip.set_pixel_clock_hz([0, 1, u32::MAX, 0][seed as usize]);
            chip.set_field_lines([200, 1, 40, 0][seed as usize]);
        }
    }
}
