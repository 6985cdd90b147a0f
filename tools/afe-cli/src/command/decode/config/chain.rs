//! Choosing the calls: each is tried on a real builder, and stays only if it is needed.

use afe_common::{FrontEnd, Invalid};

use super::board::Words;
use super::call::Call;
use crate::driver::Word;

/// A driver's `Config`.
pub trait Settings: Copy + PartialEq {
    type Builder: Copy;

    fn build(builder: Self::Builder, raw: &[Word]) -> Result<Self, Invalid>;

    fn driver(self) -> impl FrontEnd;

    /// What a power-up leaves in the registers that are settings.
    fn words(self) -> Words;
}

/// Builder calls on their way to a goal.
pub struct Chain<C: Settings> {
    start: C::Builder,
    goal: Words,
    calls: Vec<Call<C::Builder>>,
    /// `None` while the calls do not build.
    distance: Option<Distance>,
}

/// What counts most comes first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    /// Words with a value, of which the goal has none. No raw word can take that back.
    strays: usize,
    words: usize,
    bits: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Taken,
    Farther,
    Refused,
}

/// A finished chain.
pub struct Recipe<C: Settings> {
    pub calls: Vec<Call<C::Builder>>,
    /// Each with the reason that it is raw.
    pub raw: Vec<(Word, String)>,
    pub config: C,
}

impl<C: Settings> Chain<C> {
    pub fn new(start: C::Builder, goal: Words) -> Self {
        let mut chain = Self { start, goal, calls: Vec::new(), distance: None };
        chain.distance = chain.measure(&[]);
        chain
    }

    /// Adds the calls, unless they are refused or lead away from the goal.
    pub fn offer(&mut self, offered: impl IntoIterator<Item = Call<C::Builder>>) -> Verdict {
        let mut calls: Vec<_> = self.calls.iter().cloned().chain(offered).collect();
        calls.sort_by_key(|call| call.is_by_name);
        match self.measure(&calls) {
            None => Verdict::Refused,
            Some(distance) if self.distance.is_some_and(|ours| ours < distance) => Verdict::Farther,
            distance => {
                (self.calls, self.distance) = (calls, distance);
                Verdict::Taken
            }
        }
    }

    /// The goal as a config, whose getters say what to offer. Where the goal has no word, it takes
    /// the builder's from now on.
    pub fn goal(&mut self) -> Result<C, Invalid> {
        let config = self.build(&self.calls, &self.left()?)?;
        self.goal = config.words();
        self.distance = self.measure(&self.calls);
        Ok(config)
    }

    /// Leaves out each call that makes no difference. Of two that do the same, the first stays.
    pub fn finish(mut self) -> Result<Recipe<C>, Invalid> {
        let raw = self.left()?;
        let config = self.build(&self.calls, &raw)?;
        self.prune(self.calls.len(), &raw, config);
        // A typed call may have been needed only to undo one that has now gone.
        self.prune(self.calls.partition_point(|call| !call.is_by_name), &raw, config);
        let raw = raw.iter().map(|&word| (word, self.reason(word.0, &raw, config))).collect();
        Ok(Recipe { calls: self.calls, raw, config })
    }

    fn prune(&mut self, end: usize, raw: &[Word], config: C) {
        for index in (0..end).rev() {
            let call = self.calls.remove(index);
            if self.build(&self.calls, raw) != Ok(config) {
                self.calls.insert(index, call);
            }
        }
    }

    fn build(&self, calls: &[Call<C::Builder>], raw: &[Word]) -> Result<C, Invalid> {
        C::build(calls.iter().fold(self.start, |builder, call| (call.apply)(builder)), raw)
    }

    fn measure(&self, calls: &[Call<C::Builder>]) -> Option<Distance> {
        let words = self.build(calls, &[]).ok()?.words();
        let strays = words.keys().filter(|address| !self.goal.contains_key(address)).count();
        let mut distance = Distance { strays, ..Distance::default() };
        for (address, wanted) in &self.goal {
            let bits = words.get(address).map_or(u16::MAX, |data| data ^ wanted).count_ones();
            distance.words += usize::from(bits > 0);
            distance.bits += bits;
        }
        Some(distance)
    }

    /// The goal's words that the calls do not give.
    fn left(&self) -> Result<Vec<Word>, Invalid> {
        let words = self.build(&self.calls, &[])?.words();
        let goal = self.goal.iter().map(|(&address, &data)| (address, data));
        Ok(goal.filter(|(address, data)| words.get(address) != Some(data)).collect())
    }

    /// Asks the driver what it has against a raw word, with all the others in place.
    fn reason(&self, address: u16, raw: &[Word], config: C) -> String {
        let driver = config.driver();
        let register =
            driver.registers().filter(|r| r.address() <= address).max_by_key(|r| r.address());
        let refusal = register.and_then(|register| {
            let own = register.address()..=address;
            let others: Vec<_> =
                raw.iter().copied().filter(|word| !own.contains(&word.0)).collect();
            let mut driver = self.build(&self.calls, &others).unwrap_or(config).driver();
            driver.write_named(register.name(), register.value()?).queue().err()
        });
        match refusal {
            Some(invalid) => format!("refused, as {invalid}"),
            None => "no typed call leaves it so, beside the other settings".into(),
        }
    }
}
