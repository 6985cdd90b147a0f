//! From words and the ends of frames to levels.

use afe_sim::Pins;
use anyhow::{Context, Result, ensure};

use crate::capture::sample::{Sample, Sink, When};
use crate::console::quoted;

#[derive(Clone, Copy)]
pub struct Settings {
    /// The analyser's own two.
    pub word_bits: Option<u32>,
    pub lsb_first: bool,
    /// The length of every frame, for a list that does not show the latch.
    pub frame_bits: Option<u64>,
}

pub struct Bus<'a, 'b> {
    sink: &'a mut Sink<'b>,
    settings: Settings,
    /// Of what comes next.
    pub time_ps: Option<i64>,
    bits: u64,
}

impl<'a, 'b> Bus<'a, 'b> {
    pub fn new(sink: &'a mut Sink<'b>, settings: Settings) -> Self {
        Self { sink, settings, time_ps: None, bits: 0 }
    }

    /// Ends a frame, or shows that the next one is seen from its start.
    pub fn raise_latch(&mut self) -> Result<()> {
        self.bits = 0;
        self.set(Pins::IDLE)
    }

    /// `radix` is that of a word with no mark.
    pub fn word(&mut self, text: &str, radix: u32) -> Result<()> {
        let (value, shown_bits) = parse(text, radix).with_context(|| {
            format!(
                "the word {} is not a number; set the analyser to show hexadecimal",
                quoted(text)
            )
        })?;
        let bits = self.settings.word_bits.unwrap_or(shown_bits);
        ensure!(
            value.unbounded_shr(bits) == 0,
            "the word {} has more than {bits} bits; give its size with --word-bits",
            quoted(text)
        );
        for place in 0..bits {
            if self.settings.frame_bits.is_some() && self.bits == 0 {
                self.raise_latch()?;
            }
            let place = if self.settings.lsb_first { place } else { bits - 1 - place };
            let sdata = value >> place & 1 == 1;
            self.set(Pins { sck: false, sdata, sl: false })?;
            self.set(Pins { sck: true, sdata, sl: false })?;
            self.bits += 1;
            if self.settings.frame_bits == Some(self.bits) {
                self.raise_latch()?;
            }
        }
        Ok(())
    }

    /// A whole frame, as words between spaces.
    pub fn transfer(&mut self, words: &str) -> Result<()> {
        self.raise_latch()?;
        words.split_whitespace().try_for_each(|word| self.word(word, 16))?;
        self.raise_latch()
    }

    fn set(&mut self, pins: Pins) -> Result<()> {
        (self.sink)(Sample { when: When::Listed(self.time_ps), pins })
    }
}

/// A word's value, and the bits that its digits suggest. Saleae Logic can write `A (0x41)` and
/// `0b 0100 0001`.
fn parse(text: &str, radix: u32) -> Option<(u64, u32)> {
    let text = text.strip_suffix(')').and_then(|text| text.rsplit_once('(')).map_or(text, |t| t.1);
    let mut text = text.to_ascii_lowercase();
    text.retain(|c| !c.is_whitespace());
    let (digits, radix) = match (text.strip_prefix("0x"), text.strip_prefix("0b")) {
        (Some(digits), _) => (digits, 16),
        (_, Some(digits)) if radix != 16 || digits.len() >= 8 => (digits, 2),
        _ => (&*text, radix),
    };
    let bits = match radix {
        2 => digits.len(),
        16 => 8 * digits.len().div_ceil(2),
        _ => 8,
    };
    let value = u64::from_str_radix(digits, radix).ok()?;
    (bits <= 64).then_some((value, bits as u32))
}
