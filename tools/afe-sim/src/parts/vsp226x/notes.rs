//! Settings that the data manuals allow but that are unlikely to be meant.

use super::formulas::{strobe_lines, sub_pulses, trg_starts_exposure};
use super::registers::*;
use crate::model::{Log, NoteKind, View};
use crate::parts::PartId;

pub fn check(part: PartId, view: View<'_>, log: &mut Log) {
    if let Some(message) = early_strobe(part, view) {
        log.note(NoteKind::EarlyStrobe, message);
    }
    for (pin, users) in test_pin_users(view) {
        if users.len() > 1 {
            log.note(NoteKind::SharedTestPin, format!("{} share {pin}", users.join(" and ")));
        }
    }
}

fn early_strobe(part: PartId, view: View<'_>) -> Option<String> {
    let is_counted = !CHDEL.is_set(view) && !trg_starts_exposure(part, view);
    let (strobe, exposure) = (strobe_lines(view)?.start, sub_pulses(part, view)? + 1);
    (is_counted && strobe < exposure).then(|| {
        format!("the strobe fires {strobe} lines after readout; the exposure starts at {exposure}")
    })
}

/// The signals that each shared test pin takes in or shows.
fn test_pin_users(view: View<'_>) -> [(&'static str, Vec<&'static str>); 3] {
    let shows = |codes: &[u32]| TP23.read(view).is_some_and(|code| codes.contains(&code));
    let sample = |address| {
        external(address).is_set(view) || monitor(address).read(view) == Some(0) || shows(&[0b001])
    };
    let shows_r = monitor(R_IO).is_set(view) && TP01.read(view) == Some(0);
    let signals = [
        ("TP1", "H2", external(H2_IO).is_set(view) || TP01.is_set(view)),
        ("TP1", "R", external(R_IO).is_set(view) || shows_r),
        ("TP2", "SHP", sample(SHP)),
        ("TP2", "CLPOB", CLPOB_EXT.is_set(view) || shows(&[0b110])),
        ("TP2", "PBLK", PBLK_EXT.is_set(view) || shows(&[0b111])),
        ("TP3", "SHD", sample(SHD)),
        ("TP3", "CLPDM", CLPDM_EXT.is_set(view) || shows(&[0b110, 0b111])),
    ];
    ["TP1", "TP2", "TP3"].map(|pin| {
        let users = signals.iter().filter(|&&(on, _, is_routed)| on == pin && is_routed);
        (pin, users.map(|&(_, signal, _)| signal).collect())
    })
}
