//! Scripts: one write a line, by address or by name.

mod syntax;

use std::io::BufRead;

use afe_sim::{PartId, Register};
use anyhow::{Context, Result, bail, ensure};

use crate::console::{Console, quoted};
use crate::driver::Word;
use crate::input::{self, Text};
use crate::power_up::PowerUp;
use crate::target::Target;
use crate::{name, number};
use syntax::{Line, SEPARATORS, not_a_write};

const MAX_WRITES: usize = 100_000;
const MAX_TITLES: usize = 10;

/// Plays a script to the target's model, reports the findings, and returns the words.
pub fn play(
    file: &str,
    text: Text,
    target: &mut Target,
    console: &mut Console,
) -> Result<Vec<Word>> {
    let words = play_lines(file, text, target, console)?;
    target.chip.finish();
    target.chip.drain_events().for_each(|event| console.report(file, &event));
    Ok(words)
}

/// As [`play`], inside the part's power-up sequence.
pub fn play_in_power_up(
    file: &str,
    text: Text,
    target: &mut Target,
    console: &mut Console,
) -> Result<Vec<Word>> {
    let power_up = PowerUp::of(target)?;
    if let lacking @ [_, ..] = &PowerUp::lacks(&target.chip)[..] {
        let lacking = lacking.join(", ");
        console
            .remark(format_args!("note: the power-up leaves out {lacking}; place them with --map"));
    }
    power_up.open(&mut target.chip);
    target.chip.drain_events().for_each(|event| console.report("the power-up", &event));
    let words = power_up.close(&play_lines(file, text, target, console)?, &mut target.chip);
    target.chip.finish();
    target.chip.drain_events().for_each(|event| console.report(file, &event));
    Ok(words)
}

fn play_lines(
    file: &str,
    text: Text,
    target: &mut Target,
    console: &mut Console,
) -> Result<Vec<Word>> {
    let mut player = Player { target, titles: 0, words: Vec::new(), waiting: Vec::new() };
    player.play(file, text, console).with_context(|| file.to_owned())?;
    Ok(player.words)
}

struct Player<'a> {
    target: &'a mut Target,
    titles: usize,
    words: Vec<Word>,
    /// Values that wait for those of the other registers at their address.
    waiting: Vec<(Register, u32)>,
}

impl Player<'_> {
    fn play(&mut self, file: &str, mut text: Text, console: &mut Console) -> Result<()> {
        let mut line = String::new();
        for place in (1..).map(input::line) {
            line.clear();
            text.allow_line();
            let at_line = || place.clone();
            if text.read_line(&mut line).with_context(at_line)? == 0 {
                break;
            }
            match Line::parse(&line).with_context(at_line)? {
                Line::Empty => {}
                Line::Words(words) => {
                    self.pass_title(&words).with_context(at_line)?;
                    let title = quoted(&words);
                    console.remark(format_args!(
                        "{file}: {place}: note: {title} is taken for a title"
                    ));
                }
                Line::Write(target, value) => self.write(&target, &value).with_context(at_line)?,
            }
            for event in self.target.chip.drain_events() {
                console.report(format_args!("{file}: {place}"), &event);
            }
        }
        self.check_none_waits()?;
        ensure!(!self.words.is_empty(), "the script has no write");
        Ok(())
    }

    fn pass_title(&mut self, words: &str) -> Result<()> {
        self.titles += 1;
        let is_at_top =
            self.titles <= MAX_TITLES && self.words.is_empty() && self.waiting.is_empty();
        let first_cell = words.split(SEPARATORS).next().unwrap_or_default();
        ensure!(is_at_top && self.target.chip.register(first_cell).is_none(), not_a_write(words));
        Ok(())
    }

    fn write(&mut self, target: &str, value: &str) -> Result<()> {
        if let Some(register) = self.target.chip.register(target) {
            return self.set(register.clone(), value);
        }
        let is_address = target.starts_with(char::is_numeric) || number::is_like_integer(target);
        ensure!(is_address, self.unknown(target));
        self.check_none_waits()?;
        self.send(number::address(target)?, number::integer(value)?)
    }

    fn unknown(&self, typed: &str) -> String {
        let chip = &self.target.chip;
        let hint = name::suggestion(typed, chip.registers().iter().map(Register::name));
        match (chip.part(), &self.target.map) {
            (PartId::Ad9891 | PartId::Ad9895, None) => {
                format!("{} has no known address{hint}; give one with --map", quoted(typed))
            }
            (_, Some(_)) => format!("the map has no address for {}{hint}", quoted(typed)),
            (part, None) => format!("the {part} has no register {}{hint}", quoted(typed)),
        }
    }

    fn send(&mut self, address: u32, data: u32) -> Result<()> {
        ensure!(
            self.words.len() < MAX_WRITES,
            "the script is over the limit of {MAX_WRITES} writes"
        );
        let (address, data) = self.target.driver.word(address, data)?;
        self.target.chip.write(address, data);
        self.words.push((address, data));
        Ok(())
    }

    fn value(&self, register: &Register, text: &str) -> Result<u32> {
        let (name, driver) = (register.name(), &self.target.driver);
        if text.to_ascii_lowercase().ends_with("db") && number::integer(text).is_err() {
            ensure!(name == driver.gain_register, "only {} takes dB", driver.gain_register);
            return Ok(driver.gain.code(number::gain(text)?)?.into());
        }
        let (value, width) = (number::integer(text)?, register.width());
        ensure!(value >> width == 0, "{name} is {value}; allowed: 0 to {}", (1 << width) - 1);
        Ok(value)
    }

    /// Sends a register's words as soon as every register in them has a value.
    fn set(&mut self, register: Register, text: &str) -> Result<()> {
        let value = self.value(&register, text)?;
        let sharers = self.sharers(&register);
        if self.waiting.iter().any(|(other, _)| *other == register || !sharers.contains(other)) {
            self.check_none_waits()?;
        }
        self.waiting.push((register, value));

        let word_bits = u32::from(self.target.chip.word_bits());
        let first = sharers.iter().map(Register::address).min().unwrap_or(0);
        let (mut bits, mut words) = (0, 0);
        for sharer in &sharers {
            let Some(value) = self.current(sharer) else { return Ok(()) };
            let word = u32::from(sharer.address() - first);
            bits |= value << (word * word_bits + u32::from(sharer.offset()));
            words = words.max(word + u32::from(sharer.words()));
        }
        self.waiting.clear();
        (0..words).try_for_each(|word| {
            self.send(u32::from(first) + word, (bits >> (word * word_bits)) % (1 << word_bits))
        })
    }

    /// The registers that go out whenever this one does, and itself. Only a map makes that several.
    fn sharers(&self, register: &Register) -> Vec<Register> {
        let span = |r: &Register| r.address()..r.address() + u16::from(r.words());
        let all = self.target.chip.registers().iter();
        let pair = all.clone().find(|r| r.words() == 2 && span(r).contains(&register.address()));
        let addresses = span(pair.unwrap_or(register));
        all.filter(|r| addresses.contains(&r.address())).cloned().collect()
    }

    /// The value that the script has given a register, or else the one that it starts from.
    fn current(&self, register: &Register) -> Option<u32> {
        let Target { chip, map, .. } = &*self.target;
        let waiting = self.waiting.iter().find(|(other, _)| other == register);
        let default = || {
            let default = map.as_ref()?.default_of(register.name())?;
            chip.never_written().any(|other| other == register).then_some(default.into())
        };
        waiting.map(|&(_, value)| value).or_else(default).or(chip.pending(register.name()))
    }

    fn check_none_waits(&self) -> Result<()> {
        let Some((register, _)) = self.waiting.first() else { return Ok(()) };
        let mut sharers = self.sharers(register);
        sharers.retain(|sharer| self.current(sharer).is_none());
        let missing: Vec<_> = sharers.iter().map(Register::name).collect();
        bail!(
            "{} is written together with {}: \
             set them on neighbouring lines, or give defaults in the map",
            register.name(),
            missing.join(", ")
        )
    }
}
