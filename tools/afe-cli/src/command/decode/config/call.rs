//! A builder's call, both as source text and as something to run. One macro makes the two from the
//! same name and values, so they cannot disagree.

use std::rc::Rc;

use afe_common::adi::{Blanking, Pulse};
use afe_common::internal::adi::{NEVER, Sequence};
use afe_common::{Gain, GainLaw, Hertz, Level, Lsb, Microamps, Nanos, Picos, Signal};

#[derive(Clone)]
pub struct Call<B> {
    pub text: String,
    pub apply: Rc<dyn Fn(B) -> B>,
    /// Whether it sets a whole register, for want of a typed call.
    pub is_by_name: bool,
}

impl<B> Call<B> {
    pub fn new(method: &str, arguments: &[String], apply: impl Fn(B) -> B + 'static) -> Self {
        let text = format!(".{method}({})", arguments.join(", "));
        Self { text, apply: Rc::new(apply), is_by_name: false }
    }
}

/// A call to a method of the `Builder` that is in scope, with arguments that are local variables.
macro_rules! call {
    ($method:ident($($argument:ident),*)) => {
        Call::new(
            stringify!($method),
            &[$($argument.source()),*],
            move |builder| Builder::$method(builder, $($argument),*),
        )
    };
}

/// Offers each setter the value of the getter of its name: once, or for each of some keys. `$read`
/// makes an `Option` of what a getter returns.
macro_rules! copy {
    ($chain:ident, $config:ident, $read:path: $($method:ident $(for $keys:expr)?),+ $(,)?) => {
        $(copy!(@one $chain, $config, $read, $method $(, $keys)?);)+
    };
    (@one $chain:ident, $config:ident, $read:path, $method:ident) => {
        if let Some(value) = $read($config.$method()) {
            $chain.offer([call!($method(value))]);
        }
    };
    (@one $chain:ident, $config:ident, $read:path, $method:ident, $keys:expr) => {
        for key in $keys {
            if let Some(value) = $read($config.$method(key)) {
                $chain.offer([call!($method(key, value))]);
            }
        }
    };
}

pub(super) use {call, copy};

/// The shortest decimal that gives the same code.
pub fn rounded(gain: Gain, law: GainLaw) -> Gain {
    let near = |step: i32| Gain::from_millidb((gain.millidb() + step / 2).div_euclid(step) * step);
    [1000, 100, 10]
        .map(near)
        .into_iter()
        .find(|&near| law.code(near) == law.code(gain))
        .unwrap_or(gain)
}

/// A value as a `const` expression, in the names that its driver exports.
pub trait Source {
    fn source(&self) -> String;
}

macro_rules! sources {
    ($($type:ty),+ => |$value:ident| $text:expr) => {$(
        impl Source for $type {
            fn source(&self) -> String {
                let $value = *self;
                $text
            }
        }
    )+};
}

sources!(bool, u8, u16, &str => |value| format!("{value:?}"));
sources!(Microamps => |current| format!("Microamps::new({})", current.get()));
sources!(Nanos => |time| format!("Nanos::new({})", time.get()));
sources!(Picos => |time| format!("Picos::new({})", time.get()));
sources!(Hertz => |rate| match rate.get() {
    hz if hz % 1_000_000 == 0 => format!("Hertz::mhz({})", hz / 1_000_000),
    hz => format!("Hertz::new({hz})"),
});
sources!(Gain => |gain| match gain.millidb() {
    millidb if millidb % 1000 == 0 => format!("Gain::from_db({})", millidb / 1000),
    millidb => format!("Gain::from_millidb({millidb})"),
});
sources!(Lsb => |level| match level.quarters() {
    quarters if quarters % 4 == 0 => format!("Lsb::new({})", quarters / 4),
    quarters => format!("Lsb::from_quarters({quarters})"),
});

// A builder refuses a pulse that has no sequence, so its text is never printed.
sources!(Pulse => |pulse| match pulse.sequence(Signal::PreBlank) {
    Ok(Sequence { polarity: starts_idle, first, second }) => match (starts_idle, first, second) {
        (true, NEVER, _) => "Pulse::NEVER".into(),
        (false, NEVER, _) => "Pulse::ALWAYS".into(),
        (true, _, NEVER) => format!("Pulse::active_from({first})"),
        (false, _, NEVER) => format!("Pulse::active_until({first})"),
        (true, ..) => format!("Pulse::active({first}..{second})"),
        (false, ..) => format!("Pulse::inactive({first}..{second})"),
    },
    Err(_) => format!("{pulse:?}"),
});
sources!(Blanking => |blanking| match blanking.sequence() {
    Ok(Sequence { first: NEVER, .. }) => "Blanking::NEVER".into(),
    Ok(Sequence { polarity, first, second }) => {
        let h1 = if polarity { Level::High } else { Level::Low };
        format!("Blanking::new({first}..{second}, {})", h1.source())
    }
    Err(_) => format!("{blanking:?}"),
});

/// Only a getter can make a blanking that never starts and holds H1 low. This is the one that its
/// source text gives.
pub fn speakable(blanking: Blanking) -> Blanking {
    match blanking.sequence() {
        Ok(Sequence { first: NEVER, .. }) => Blanking::NEVER,
        _ => blanking,
    }
}

macro_rules! enums {
    ($($module:path: $($name:ident),+;)+) => {$(const _: () = {
        use $module as home;
        $(sources!(home::$name => |variant| format!("{}::{variant:?}", stringify!($name)));)+
    };)+};
}

enums! {
    afe_common: Level, Polarity, Signal;
    afe_common::adi: DataOutput, Output, Steering;
    ad984x: Edge, FieldParity, PowerMode;
    ad989x: Designator, Edge, OutputDelay, PowerMode, ShutterPin;
    tlv990: BlankingData, Edge, OffsetCorrection, OffsetDac, OutputMux, UserDac;
    vsp226x: AdcPhase, CcdModel, Edge, FieldSelect, OutputDelay, PowerSave, Routing, SubPosition,
        Subsw2, TestPin1, TestPins;
}

impl<P> Source for vsp226x::Clock<P> {
    fn source(&self) -> String {
        format!("Clock::{}", format!("{self:?}").to_uppercase())
    }
}

impl<P> Source for vsp226x::DriveMode<P> {
    fn source(&self) -> String {
        format!("DriveMode::{}", format!("{self:?}").to_uppercase())
    }
}

impl<T: Source> Source for (u16, T) {
    fn source(&self) -> String {
        format!("({}, {})", self.0, self.1.source())
    }
}

impl<T: Source> Source for (u16, T, T) {
    fn source(&self) -> String {
        format!("({}, {}, {})", self.0, self.1.source(), self.2.source())
    }
}

impl<T: Source> Source for [T; 4] {
    fn source(&self) -> String {
        list(self)
    }
}

impl<T: Source> Source for &[T] {
    fn source(&self) -> String {
        format!("&{}", list(self))
    }
}

fn list(items: &[impl Source]) -> String {
    let items: Vec<_> = items.iter().map(Source::source).collect();
    match items.join(", ") {
        line if line.len() <= 54 => format!("[{line}]"),
        _ => format!("[\n    {},\n]", items.join(",\n    ")),
    }
}
