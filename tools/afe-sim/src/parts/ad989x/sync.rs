//! The sync generator: the length of a field, and VD and HD.

use super::names::borrowed;
use super::vertical::Field;
use crate::model::FindingKind::IllegalCombination;
use crate::model::{Log, System, Trace, View};
use crate::parts::adi::horizontal::{Line, Pulse};

pub(super) fn is_master(view: View<'_>) -> bool {
    borrowed(view, "MASTER") == Some(1)
}

/// A register that counts only in master mode.
fn as_master(view: View<'_>, name: &str) -> Option<u32> {
    borrowed(view, name).filter(|_| is_master(view))
}

pub(super) fn field_lines(view: View<'_>) -> Option<u32> {
    as_master(view, "VDLEN").filter(|&lines| lines > 0).or(view.system.field_lines)
}

/// Runs `read` on a view in which a master's VDLEN has replaced the user's line count.
pub(super) fn with_vdlen<T>(view: View<'_>, read: impl FnOnce(View<'_>) -> T) -> T {
    let system = System { field_lines: field_lines(view), ..*view.system };
    read(View { system: &system, ..view })
}

/// Whether VD and HD rest in the fields of a low-speed exposure.
pub(super) fn stops_in_exposure(view: View<'_>) -> bool {
    as_master(view, "VDHDOFF") == Some(1)
}

/// VD and HD. Where no register gives their widths, they are markers of one line and one pixel.
pub(super) fn traces(view: View<'_>, lines: &[Line], is_stopped: bool) -> [Trace; 2] {
    let active = borrowed(view, "VDHDPOL") == Some(1);
    let [vd_lines, hd_pixels] = ["VDRISE", "HDRISE"].map(|name| as_master(view, name).unwrap_or(1));
    let [mut vd, mut hd] = ["VD", "HD"].map(|name| Trace::new(name, !active));
    for &line in lines.iter().filter(|_| !is_stopped) {
        vd.set(line.start, (line.number < vd_lines) == active);
        Pulse { starts_high: active, toggles: [Some(hd_pixels), None] }.draw(line, &mut hd);
    }
    [vd, hd]
}

pub(super) fn check(view: View<'_>, field: Option<&Field>, log: &mut Log) {
    let lines = as_master(view, "VDLEN");
    if lines == Some(0) {
        return log.broken(IllegalCombination, "VDLEN is 0; a field needs lines");
    }
    let shortest = field.zip(lines).and_then(|(field, lines)| field.shortest_line(0..lines));
    for (name, room, within) in [("VDRISE", lines, "VDLEN"), ("HDRISE", shortest, "a line")] {
        let message = match (as_master(view, name), room) {
            (Some(0), _) => format!("{name} is 0, which gives no pulse"),
            (Some(width), Some(room)) if width >= room => {
                format!("{name} is {width}; it must be less than {within} of {room}")
            }
            _ => continue,
        };
        log.broken(IllegalCombination, message);
    }
}
