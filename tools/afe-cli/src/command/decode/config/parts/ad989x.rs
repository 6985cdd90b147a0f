//! The AD9891 and AD9895.
//!
//! A register has a value only once it is given one, and those that share a word need theirs
//! together. So each is set by name first, and a typed call then takes the place of those it covers.

use std::collections::BTreeSet;

use ::ad989x::*;

use super::super::board::addresses;
use super::*;
use crate::map::MapFile;

impl<P: Ad989x> Settings for Config<P> {
    type Builder = Builder<P>;

    fn build(builder: Builder<P>, raw: &[Word]) -> Result<Self, Invalid> {
        builder.build_with_raw(raw)
    }

    fn driver(self) -> impl FrontEnd {
        Driver::new((), self)
    }

    fn words(self) -> Words {
        let mut words = Words::new();
        for entry in self.map().entries() {
            if let Ok(value) = self.register(entry.name()) {
                adi::place(&mut words, entry.address(), entry.offset(), entry.width(), value);
            }
        }
        words
    }
}

pub fn clone<P: Ad989x>(board: &Board<'_>) -> Result<Module<Config<P>>, Invalid> {
    let file = match &board.target.map {
        Some(file) => MapFile { map: file.map.clone(), entries: file.entries.clone() },
        None => MapFile { map: Box::new(Map::new(&[])?), entries: Vec::new() },
    };
    let bare = without_defaults(&file)?;
    clone_with(board, file).or_else(|invalid| {
        let mut module = clone_with(board, bare)?;
        let remark =
            format!("MAP is without its defaults, from which no config builds: {invalid}.");
        module.remarks.push(remark);
        Ok(module)
    })
}

fn clone_with<P: Ad989x>(board: &Board<'_>, file: MapFile) -> Result<Module<Config<P>>, Invalid> {
    let map: &Map = Box::leak(file.map.clone());
    let script = &*board.traffic.unlisted().leak();
    let is_trigger = |e: &Entry| e.stage().is_none() && e.name().starts_with("TRIGGER_");
    let triggers = map.entries().filter(is_trigger);
    let mut commands = adi::sequence(&board.target.chip);
    commands.extend(triggers.map(|e| Command::new(e.name(), e.address(), e.offset())));

    let (words, mut groups) = by_name(board, map, &commands);
    let start = Config::builder(board.pixel_clock, map).boot_script(script);
    let mut chain = Chain::<Config<P>>::new(start, words);
    if chain.offer(groups.concat()) != Verdict::Taken {
        // Twice, since one may be legal only beside another that comes later.
        for _ in 0..2 {
            groups.retain(|group| chain.offer(group.clone()) != Verdict::Taken);
        }
    }

    let goal = chain.goal()?;
    // The typed calls change only some bits of these two, so the rest need a value first.
    for (name, rest) in [("OPRMODE", !0b11), ("CTLMODE", 0)] {
        let has_none = map.entries().any(|e| e.name() == name && e.default_value().is_none());
        if let (true, Ok(value)) = (has_none, goal.register(name).map(|value| value & rest)) {
            chain.offer([call!(register(name, value))]);
        }
    }
    use Edge::*;
    let both = [(HRise, H3Rise), (HFall, H3Fall)].into_iter();
    let both = both.filter(|&(both, h3)| goal.edge(both) == goal.edge(h3)).map(|(both, _)| both);
    let edges = both.chain([Shp, Shd, H1Rise, H1Fall, H3Rise, H3Fall, RgRise, RgFall, DataOut]);
    adi::offer_shared!(chain, goal, Result::ok, edges: edges);
    let pins = [ShutterPin::Vsub, ShutterPin::MechanicalShutter, ShutterPin::Strobe];
    copy!(chain, goal, Result::ok:
        h3_inverted, output_delay, data_clock_fixed, clock_divided, sync_polarity_bit,
        sync_suspends_clocks, vd_hd_polarity, designator, shutter_suppression,
        long_exposure_stops_sync, pin_polarity for pins, pin_on for pins,
    );
    if let Ok(regions) = goal.separate_clamp_regions() {
        chain.offer([if goal.register("SINGLE_CLAMP") == Ok(1) {
            let regions = regions.iter().map(|&(line, pulse, _)| (line, pulse));
            let regions = &*regions.collect::<Vec<_>>().leak();
            call!(clamp_regions(regions))
        } else {
            let regions = &*regions.to_vec().leak();
            call!(separate_clamp_regions(regions))
        }]);
    }
    if let Ok(regions) = goal.pre_blank_regions() {
        let regions = &*regions.to_vec().leak();
        chain.offer([call!(pre_blank_regions(regions))]);
    }
    let argument = Some(Argument::Map(file, script));
    Ok(Module { recipe: chain.finish()?, argument, commands, remarks: Vec::new() })
}

/// The words to reach, and the calls that set them by name, grouped as they go out together.
fn by_name<P: Ad989x>(
    board: &Board<'_>,
    map: &Map,
    commands: &[Command],
) -> (Words, Vec<Vec<Call<Builder<P>>>>) {
    let is_double = |entry: &Entry| entry.offset() + entry.width() > adi::WORD_BITS;
    let upper_halves: BTreeSet<_> =
        map.entries().filter(is_double).map(|e| e.address() + 1).collect();
    let first = |e: &Entry| e.address() - u16::from(upper_halves.contains(&e.address()));
    let is_command = |e: &Entry| Command::bits_at(commands, e.address()) >> e.offset() & 1 == 1;
    let mut entries: Vec<_> = map.entries().filter(|entry| !is_command(entry)).collect();
    entries.sort_by_key(|entry| (entry.address(), entry.offset()));

    let held = board.settings(commands);
    let unwritten: BTreeSet<_> = board.target.chip.never_written().flat_map(addresses).collect();
    let value = |entry: &Entry| {
        let upper = if is_double(entry) { *held.get(&(entry.address() + 1))? } else { 0 };
        let pair = upper << adi::WORD_BITS | held.get(&entry.address())?;
        Some((pair >> entry.offset()) % (1 << entry.width()))
    };
    let (mut words, mut groups) = (Words::new(), Vec::new());
    for group in entries.chunk_by(|one, next| first(one) == first(next)) {
        let is_sent = |e: &Entry| !unwritten.contains(&e.address()) || e.default_value().is_some();
        let values: Option<Vec<_>> = group.iter().map(value).collect();
        let Some(values) = values.filter(|_| group.iter().any(is_sent)) else { continue };
        let calls = group.iter().zip(values).map(|(entry, value)| {
            adi::place(&mut words, entry.address(), entry.offset(), entry.width(), value);
            let name = entry.name();
            Call { is_by_name: true, ..call!(register(name, value)) }
        });
        groups.push(calls.collect());
    }
    (words, groups)
}

fn without_defaults(MapFile { map, entries }: &MapFile) -> Result<MapFile, Invalid> {
    let is_given = |entry: &Entry| entries.iter().any(|given| given.name() == entry.name());
    let bare = |e: Entry| match e.stage() {
        Some(stage) => Entry::custom(e.name(), e.address(), e.offset(), e.width(), stage),
        None => Entry::new(e.name(), e.address(), e.offset(), e.width()),
    };
    let entries = map.entries().filter(|entry| is_given(entry) || entry.default_value().is_some());
    let entries: Vec<_> = entries.map(bare).collect();
    let map = match map.assumes_ad9848_front_end() {
        true => Map::assuming_ad9848_front_end(&entries),
        false => Map::new(&entries),
    };
    Ok(MapFile { map: Box::new(map?), entries })
}
