//! A driver's own power-up sequence, opened up to take a script.

use afe_common::{BitBang, FrontEnd, Transport};
use afe_sim::{Bench, BusError, Chip, PartId};
use anyhow::{Context, Result, bail};

use crate::driver::Word;
use crate::target::Target;

const RESET: &str = "tgcore_rstb";
const HOLD: &str = "preventupdate";
const ENABLE: &str = "out_cont";

/// The words that bring a part to its default config, in three runs.
pub struct PowerUp {
    /// The timing core's reset and the hold, on the parts that have them.
    opening: Vec<Word>,
    defaults: Vec<Word>,
    /// Enabling the outputs, and the release.
    closing: Vec<Word>,
    /// The address and the mask of each bit that steers the sequence.
    controls: Vec<(u16, u16)>,
}

impl PowerUp {
    pub fn of(target: &Target) -> Result<Self> {
        let mut opening = record(target).context("the driver cannot power up from its defaults")?;
        let place = |name| target.chip.register(name).map(|r| (r.address(), 1 << r.offset()));
        let [reset, hold, enable] = [RESET, HOLD, ENABLE].map(place);
        let last = |words: &[Word], control: Option<(u16, u16)>| {
            words.iter().rposition(|word| control.is_some_and(|(address, _)| address == word.0))
        };
        let end = last(&opening, enable).or(last(&opening, hold)).unwrap_or(opening.len());
        let closing = opening.split_off(end);
        let start = last(&opening, hold).max(last(&opening, reset)).map_or(0, |last| last + 1);
        let defaults = opening.split_off(start);
        let controls = [reset, hold, enable].into_iter().flatten().collect();
        Ok(Self { opening, defaults, closing, controls })
    }

    /// The registers of the sequence that an AD989x's map does not place.
    pub fn lacks(chip: &Chip) -> Vec<String> {
        let is_mapped = matches!(chip.part(), PartId::Ad9891 | PartId::Ad9895);
        let names = [RESET, HOLD, ENABLE].into_iter();
        names
            .filter(|name| is_mapped && chip.register(name).is_none())
            .map(str::to_uppercase)
            .collect()
    }

    /// Brings the model to the state that the script starts from.
    pub fn open(&self, chip: &mut Chip) {
        play(self.opening.iter().chain(&self.defaults), chip);
    }

    /// Plays the end to the model, and returns the whole. The script's own order is kept.
    pub fn close(&self, script: &[Word], chip: &mut Chip) -> Vec<Word> {
        let scripted = |address| script.iter().rfind(|word| word.0 == address).map(|word| word.1);
        // A setting that has a place of its own in the sequence gets the script's value there too.
        let merged = |&(address, data): &Word| {
            let controls = self.controls.iter().filter(|control| control.0 == address);
            let mask = controls.fold(0, |mask, control| mask | control.1);
            (address, scripted(address).map_or(data, |scripted| scripted & !mask | data & mask))
        };
        let closing: Vec<_> = self.closing.iter().map(merged).collect();
        play(&closing, chip);
        let defaults = self.defaults.iter().copied().filter(|word| scripted(word.0).is_none());
        self.opening
            .iter()
            .map(merged)
            .chain(defaults)
            .chain(script.to_vec())
            .chain(closing)
            .collect()
    }
}

fn play<'a>(words: impl IntoIterator<Item = &'a Word>, chip: &mut Chip) {
    words.into_iter().for_each(|&(address, data)| chip.write(address, data));
}

type Wires<'a> = &'a mut dyn Transport<Error = BusError>;

fn record(target: &Target) -> Result<Vec<Word>> {
    let part = target.chip.part();
    let bench = Bench::new(part);
    let wires: Wires<'_> = &mut BitBang::new(bench.sck(), bench.sdata(), bench.sl(), bench.delay());
    match part {
        PartId::Vsp2264 => vsp226x::<vsp226x::Vsp2264>(wires),
        PartId::Vsp2265 => vsp226x::<vsp226x::Vsp2265>(wires),
        PartId::Tlv990 => tlv990(wires, target),
        PartId::Ad9848 => ad984x::<ad984x::Ad9848>(wires),
        PartId::Ad9849 => ad984x::<ad984x::Ad9849>(wires),
        PartId::Ad9891 => ad989x::<ad989x::Ad9891>(wires, target),
        PartId::Ad9895 => ad989x::<ad989x::Ad9895>(wires, target),
        _ => bail!("there is no driver for the {part}"),
    }?;
    let words = bench.chip().writes().map(|write| (write.address(), write.data())).collect();
    Ok(words)
}

// Only the TLV990-40's default words depend on the camera. The other builders ask for its clock and
// field to check settings against them, and the model judges the script against the camera's own.

fn vsp226x<P: vsp226x::Vsp226x>(wires: Wires<'_>) -> Result<()> {
    let field = vsp226x::FieldTiming::new(1037, vsp226x::Nanos::new(124_800));
    let config = vsp226x::Config::<P>::builder(P::MAX_PIXEL_CLOCK, field).build()?;
    Ok(vsp226x::Driver::new(wires, config).power_up().send()?)
}

/// The bias current follows the pixel clock, and is the top rate's if none is given.
fn tlv990(wires: Wires<'_>, target: &Target) -> Result<()> {
    let max = <tlv990::Tlv990 as afe_common::Part>::MAX_PIXEL_CLOCK;
    let clock = target.pixel_clock.map_or(max, |hz| tlv990::Hertz::new(hz).min(max));
    Ok(tlv990::Driver::new(wires, tlv990::Config::builder(clock).build()?).power_up().send()?)
}

fn ad984x<P: ad984x::Ad984x>(wires: Wires<'_>) -> Result<()> {
    let config = ad984x::Config::<P>::builder(P::MAX_PIXEL_CLOCK).build()?;
    Ok(ad984x::Driver::new(wires, config).power_up().send()?)
}

fn ad989x<P: ad989x::Ad989x>(wires: Wires<'_>, target: &Target) -> Result<()> {
    let map = match &target.map {
        Some(file) => file.map.clone(),
        None => Box::new(ad989x::Map::new(&[])?),
    };
    let config = ad989x::Config::<P>::builder(P::MAX_PIXEL_CLOCK, Box::leak(map)).build()?;
    Ok(ad989x::Driver::new(wires, config).power_up().send()?)
}
