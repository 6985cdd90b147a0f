//! The AD9848 and AD9849.

use ::ad984x::*;

use super::super::call::speakable;
use super::*;

const FIELDVAL: u16 = 0x1E;

impl<P: Ad984x> Settings for Config<P> {
    type Builder = Builder<P>;

    fn build(builder: Builder<P>, raw: &[Word]) -> Result<Self, Invalid> {
        builder.build_with_raw(raw)
    }

    fn driver(self) -> impl FrontEnd {
        Driver::new((), self)
    }

    fn words(self) -> Words {
        let mut words = Words::from([(FIELDVAL, self.next_field() as u16)]);
        for register in self.driver().registers() {
            let value = register.value().unwrap_or_default();
            adi::place(&mut words, register.address(), 0, register.width(), value);
        }
        words
    }
}

pub fn clone<P: Ad984x>(board: &Board<'_>) -> Result<Module<Config<P>>, Invalid> {
    let commands = adi::sequence(&board.target.chip);
    let mut words = board.settings(&[]);
    words.retain(|&address, _| Command::bits_at(&commands, address) == 0);
    let field = if words.get(&FIELDVAL) == Some(&0) { FieldParity::Odd } else { FieldParity::Even };
    let mut chain = Chain::<Config<P>>::new(Config::builder(board.pixel_clock), words);
    // It cannot be raw, so it comes first.
    chain.offer([call!(next_field(field))]);

    let goal = chain.goal()?;
    use Edge::*;
    adi::offer_shared!(chain, goal, Some, edges: [Shp, Shd, H1Rise, H1Fall, RgRise, RgFall, DataOut]);
    copy!(chain, goal, Some: dc_restore_in_blanking, sync_polarity, update_line, blanking_retimed);

    let mut remarks = Vec::new();
    let signals = [Signal::ObClamp, Signal::DummyClamp, Signal::PreBlank];
    for call in
        signals.map(|signal| pulse(&goal, signal)).into_iter().chain([blanking(&goal)]).flatten()
    {
        let text = call.text.replace("[\n    ", "[").replace(",\n]", "]");
        if chain.offer([call]) == Verdict::Farther {
            remarks.push(format!(
                "`{text}` would give the same signal as the raw words, but from other sequences."
            ));
        }
    }
    Ok(Module { recipe: chain.finish()?, argument: None, commands, remarks })
}

fn pulse<P: Ad984x>(goal: &Config<P>, signal: Signal) -> Option<Call<Builder<P>>> {
    if let Some(polarity) = goal.pulse_external(signal) {
        return Some(call!(pulse_external(signal, polarity)));
    }
    Some(match &*goal.pulse_regions(signal)?.to_vec().leak() {
        &[(_, pulse)] => call!(pulse(signal, pulse)),
        regions => call!(pulse_regions(signal, regions)),
    })
}

fn blanking<P: Ad984x>(goal: &Config<P>) -> Option<Call<Builder<P>>> {
    if let Some((polarity, h1)) = goal.blanking_external() {
        return Some(call!(blanking_external(polarity, h1)));
    }
    let regions = goal.blanking_regions()?;
    let regions = regions.iter().map(|&(line, blanking)| (line, speakable(blanking)));
    Some(match &*regions.collect::<Vec<_>>().leak() {
        &[(_, blanking)] => call!(blanking(blanking)),
        regions => call!(blanking_regions(regions)),
    })
}
