//! One JSON object, with a line for each event. Keys may be added, but never renamed or removed.

use std::io::{self, Write};

use afe_sim::{Chip, Event};
use serde_json::{Value, json};

use super::{Report, Resolution};
use crate::capture::Fault;
use crate::console::Console;

#[derive(Default)]
pub struct Json {
    has_event: bool,
}

impl Json {
    fn push(&mut self, out: &mut Console, object: &Value) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_event, true) { "," } else { "" };
        write!(out, "{comma}\n{object}")
    }
}

impl Report for Json {
    fn begin(&mut self, out: &mut Console, chip: &Chip, channels: &[String; 3]) -> io::Result<()> {
        let [sck, sdata, sl] = channels.each_ref().map(|name| (!name.is_empty()).then_some(name));
        let (part, channels) =
            (json!(chip.part().id()), json!({"sck": sck, "sdata": sdata, "sl": sl}));
        write!(out, "{{\"part\":{part},\"channels\":{channels},\"events\":[")
    }

    fn event(&mut self, out: &mut Console, time_ps: Option<i64>, event: &Event) -> io::Result<()> {
        let object = match event {
            Event::Write(write) => json!({
                "type": "write",
                "time_ps": time_ps,
                "address": write.address(),
                "data": write.data(),
                "register": write.register(),
                "meaning": write.meaning(),
            }),
            Event::Finding(finding) => {
                remark("finding", time_ps, finding.kind().id(), finding.message())
            }
            Event::Note(note) => remark("note", time_ps, note.kind().id(), &note.to_string()),
            _ => return Ok(()),
        };
        self.push(out, &object)
    }

    fn fault(&mut self, out: &mut Console, fault: &Fault) -> io::Result<()> {
        let event_type = if fault.is_finding() { "finding" } else { "note" };
        self.push(out, &remark(event_type, fault.time_ps, fault.kind(), &fault.message()))
    }

    fn end(&mut self, out: &mut Console, chip: &Chip, resolution: Resolution) -> io::Result<()> {
        writeln!(out, "\n],\"resolution_ps\":{},\"state\":{}}}", json!(resolution), state(chip))
    }
}

fn remark(event_type: &str, time_ps: Option<i64>, kind: &str, message: &str) -> Value {
    json!({"type": event_type, "time_ps": time_ps, "kind": kind, "message": message})
}

fn state(chip: &Chip) -> Value {
    let never_written: Vec<_> = chip.never_written().collect();
    let registers = chip.registers().iter().map(|register| {
        json!({
            "name": register.name(),
            "address": register.address(),
            "value": chip.pending(register.name()),
            "meaning": chip.meaning(register.name()),
            "written": !never_written.contains(&register),
        })
    });
    json!({
        "gain_db": chip.gain_db().map(|db| (db * 1000.0).round() / 1000.0),
        "black_level_lsb": chip.black_level(),
        "registers": registers.collect::<Vec<_>>(),
    })
}
