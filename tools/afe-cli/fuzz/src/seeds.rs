//! A first input of each layout, from the tests' own writers.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::analyser::{FORMATS, Recording, archive, ti_frame};
use crate::instruments::{LEVELS, LISTS, SCOPES};
use crate::{ARCHIVE, CAPTURE, MAP, SCRIPT, WIRES};

/// Between an archive's entries. A changed byte of a real one would only fail its checksum.
const ENTRY: u8 = 0x1C;

pub fn write(folder: &str) {
    let recording = Recording::new(2, 1, 4, &[ti_frame(0x01, 0x2A5)]);
    let others = LEVELS.into_iter().chain(SCOPES).chain(LISTS).map(|(_, save, _)| save);
    let mut seeds = vec![
        (SCRIPT, include_bytes!("../../tests/data/stored/script-1.txt").to_vec()),
        (MAP, include_bytes!("../../tests/data/stored/map-1.csv").to_vec()),
    ];
    for file in FORMATS.map(|(_, save)| save).into_iter().chain(others).map(|save| save(&recording))
    {
        seeds.extend(unzipped(&file).map(|entries| (ARCHIVE, entries)));
        seeds.push((CAPTURE, file));
    }
    fs::create_dir_all(folder).unwrap();
    for (number, (command, file)) in seeds.iter().enumerate() {
        for flags in 0..=WIRES.len() as u8 {
            // The script is an AD9849's, which is part 4.
            let choice = 8 * command + if *command == SCRIPT { 4 } else { flags };
            let path = format!("{folder}/seed-{number}-{flags}");
            fs::write(path, [&[choice, flags], &file[..]].concat()).unwrap();
        }
    }
}

/// Each entry is its name, a line end and its bytes.
pub fn zipped(entries: &[u8]) -> Vec<u8> {
    let entries = entries.split(|&byte| byte == ENTRY).filter_map(|entry| {
        let (name, bytes) = entry.split_at(entry.iter().take(32).position(|&byte| byte == b'\n')?);
        let name = String::from_utf8_lossy(name).into_owned();
        (name != "version").then(|| (name, bytes[1..].to_vec()))
    });
    archive(entries.collect::<BTreeMap<_, _>>())
}

fn unzipped(file: &[u8]) -> Option<Vec<u8>> {
    let (mut archive, mut entries) = (ZipArchive::new(Cursor::new(file)).ok()?, Vec::new());
    for index in 0..archive.len() {
        let (mut entry, mut bytes) = (archive.by_index(index).ok()?, Vec::new());
        entry.read_to_end(&mut bytes).ok()?;
        bytes.iter_mut().filter(|byte| **byte == ENTRY).for_each(|byte| *byte += 1);
        entries.extend([entry.name_raw(), b"\n", &bytes, &[ENTRY]].concat());
    }
    Some(entries)
}
