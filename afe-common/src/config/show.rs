//! `Debug` and `defmt::Format` from one list of settings.

/// Prints a `Config` as the named values that the body lists. The crate that calls this must have
/// a `defmt` feature. `P` gets no bound, since a derived `Debug` around a config asks for none.
#[doc(hidden)]
#[macro_export]
macro_rules! __show {
    (
        Config$(<$p:ident>)?, |$config:ident| $(let $local:pat = $init:expr;)*
        { $($name:ident $(if $has:ident)?: $value:expr,)* }
    ) => {
        impl$(<$p>)? ::core::fmt::Debug for Config$(<$p>)? {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let $config = self;
                $(let $local = $init;)*
                let mut list = f.debug_struct("Config");
                $($(if $has)? { list.field(stringify!($name), &$value); })*
                list.finish()
            }
        }

        #[cfg(feature = "defmt")]
        impl$(<$p>)? ::defmt::Format for Config$(<$p>)? {
            fn format(&self, f: ::defmt::Formatter<'_>) {
                let $config = self;
                $(let $local = $init;)*
                ::defmt::write!(f, "Config {{");
                $($(if $has)? { ::defmt::write!(f, " {=str}: {},", stringify!($name), $value); })*
                ::defmt::write!(f, " }}");
            }
        }
    };
}
