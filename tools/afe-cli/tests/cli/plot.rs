//! `afe plot`. The drawing itself is tested in afe-sim.

use crate::analyser::{FORMATS, Recording, ti_frame};
use crate::run::{Folder, afe};

#[test]
fn a_script_and_its_capture_draw_the_same() {
    // SHP seven steps of 0.6 ns late.
    let plot =
        "plot --part vsp2264 --pixel-clock 25MHz --line-pixels 3120 --field-lines 1037 - -o -";
    let svg = afe(plot, "0x12,0x10F,# 1,0,1").clean();
    assert!(svg.contains("pixel clock 25 MHz, 3120 pixels a line, 1037 lines a field"));
    assert_ne!(svg, afe(plot, "SHP = 0x108").clean());
    for (name, save) in FORMATS {
        let capture = save(&Recording::new(2, 1, 4, &[ti_frame(0x12, 0x10F)]));
        assert_eq!(afe(plot, capture).clean(), svg, "{name}");
    }
}

#[test]
fn the_files_name_is_the_title_and_stays_text() {
    let folder = Folder::with(&[("R&D.txt", b"rgdrv = 4")]);
    assert_eq!(folder.afe("plot --part ad9849 R&D.txt -o out.svg", "").clean(), "");
    assert!(folder.read("out.svg").unwrap().contains("AD9849 timing: R&amp;D.txt"));
}

#[test]
fn a_broken_rule_is_reported_and_the_picture_still_drawn() {
    let outcome = afe("plot --part ad9849 - -o -", "0x0B 1");
    assert!(outcome.status == 1 && outcome.out.contains("One field"));
}

#[test]
fn a_refusal_overwrites_nothing() {
    let folder = Folder::with(&[("boot", b"rgdrv = 4"), ("old.svg", b"old")]);
    folder.afe("plot --part ad9849 boot -o ./boot", "").is_refused("would overwrite boot");
    folder.afe("plot --part ad9849 - -o old.svg", "rgdrv = 8").is_refused("line 1");
    folder.afe("plot --part ad9849 boot -o no/such.svg", "").is_refused("cannot write no/such.svg");
    assert_eq!(["boot", "old.svg"].map(|name| folder.read(name).unwrap()), ["rgdrv = 4", "old"]);
}
