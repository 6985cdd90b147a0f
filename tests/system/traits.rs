//! The common traits of the Rust API Guidelines, held at compile time for every public type.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

/// Does not compile unless each type has the bounds.
macro_rules! all {
    ([$($bounds:tt)*]: $($type:ty),* $(,)?) => {
        const _: () = {
            const fn has<T: $($bounds)*>() {}
            $(has::<$type>();)*
        };
    };
}

macro_rules! with_feature {
    ($name:ident, $feature:literal, $($bounds:tt)*) => {
        #[cfg(feature = $feature)]
        trait $name: $($bounds)* {}
        #[cfg(feature = $feature)]
        impl<T: $($bounds)*> $name for T {}
        #[cfg(not(feature = $feature))]
        trait $name {}
        #[cfg(not(feature = $feature))]
        impl<T> $name for T {}
    };
}
with_feature!(Format, "defmt", defmt::Format);
with_feature!(Serde, "serde", serde::Serialize + serde::de::DeserializeOwned);

trait Handle: Debug + Send + Sync + Unpin {}
impl<T: Debug + Send + Sync + Unpin> Handle for T {}

trait Value: Handle + Clone + Eq + Hash + UnwindSafe + RefUnwindSafe {}
impl<T: Handle + Clone + Eq + Hash + UnwindSafe + RefUnwindSafe> Value for T {}

/// A bus, a pin or a delay.
type Io = ();

mod afe_common {
    use super::*;
    use ::afe_common::{Error as AfeError, adi::*, *};

    all!([Value + Copy + Format + Serde + Default + Ord + Display + FromStr]:
        Gain, Hertz, Lsb, Microamps, Micros, Millivolts, Nanos, Picofarads, Picos);
    all!([Value + Copy + Format + Serde]:
        DataOutput, Exposure, Level, LongExposure, Output, Polarity, Signal, Steering);
    all!([Value + Copy + Format]: BlackLevelScale, Blanking, CcdLayout, Frame, GainLaw, Limits,
        NamedRegister, NoPause, Pulse, Script, Stream);
    all!([Value + Copy + Format + std::error::Error]: AfeError<Io>, Invalid, LatchedSpiError<Io, Io>);
    all!([Handle + Format]: BitBang<Io, Io, Io, Io>, LatchedSpi<Io, Io>, PausingSpi<Io, Io>, Spi<Io>,
        Change<::tlv990::Driver<Io>, Gain>, Settling, Wake<::tlv990::Driver<Io>>);
}

mod ad984x {
    use super::*;
    use ::ad984x::*;

    all!([Value + Copy + Format + Default + Ord]: Ad9848, Ad9849);
    all!([Value + Copy + Format + Serde]: Config<Ad9849>, Edge, FieldParity, PowerMode);
    all!([Value + Copy + Format]: Builder<Ad9849>);
    all!([Handle + Format]: Driver<Ad9849, Io>);
}

mod ad989x {
    use super::*;
    use ::ad989x::*;

    all!([Value + Copy + Format + Default + Ord]: Ad9891, Ad9895, Position);
    all!([Value + Copy + Format + Serde]:
        Designator, Edge, OutputDelay, PowerMode, ShutterPin, Stage, StillStep);
    all!([Value + Copy + Format]: Builder<Ad9895>, Config<Ad9895>, Entry, Field, Region, SensorGates,
        Sequence, Still, Trigger);
    all!([Value + Format]: Map);
    all!([Handle + Format]: Driver<Ad9895, Io>);
}

mod tlv990 {
    use super::*;
    use ::tlv990::*;

    all!([Value + Copy + Format + Default + Ord]: Tlv990);
    all!([Value + Copy + Format + Serde]:
        BlankingData, Config, Edge, OffsetCorrection, OffsetDac, OutputMux, UserDac);
    all!([Value + Copy + Format]: Builder, DacReading);
    all!([Handle + Format]: Driver<Io>, InReset<Io, Io>, StandbyPin<Io>);
}

mod vsp226x {
    use super::*;
    use ::vsp226x::*;

    all!([Value + Copy + Format + Default + Ord]: Vsp2264, Vsp2265);
    all!([Value + Copy + Format + Serde]: AdcPhase, CcdModel, Clock<Vsp2265>, Config<Vsp2265>,
        DriveMode<Vsp2265>, Edge, FieldSelect, FieldTiming, OutputDelay, PowerSave, Routing, StillStep,
        SubPosition, Subsw2, TestPin1, TestPins, TrgRole);
    all!([Value + Copy + Format]: Builder<Vsp2265>, ClampLoop);
    all!([Handle + Format]: Driver<Vsp2265, Io>);
}

mod afe_sim {
    use super::*;
    use ::afe_sim::*;

    all!([Value + Copy]: CapturePhase, Control, Every, Fault, FindingKind, Moment, NoteKind, PartId,
        Pins, StillPhase, Unit);
    all!([Value]: Ad989xMap, Event, Finding, LineSpan, Note, Register, Trace, Write);
    all!([Value + Error]: MapError, ParsePartError, Undefined);
    all!([Value + Copy]: BusError);
    all!([Handle + Clone + PartialEq + UnwindSafe + RefUnwindSafe]: SignalPath, Waveform);
    all!([Handle + Clone + UnwindSafe + RefUnwindSafe]:
        Ad989xState, AdiState, Chip, Tlv990State, Vsp226xState);
    all!([Handle + Clone]: Bench, BenchDelay, BenchPin, BenchSpi, BenchSpiBus);
}
