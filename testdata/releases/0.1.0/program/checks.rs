//! Each macro expands to what a program may write, so that it stops compiling when one would.

/// An argument for a call that is compiled and never made.
pub fn any<T>() -> T {
    unreachable!()
}

pub fn sendable<T: Send>(future: T) -> T {
    future
}

/// Builds each struct by literal.
macro_rules! structs {
    ($($name:path { $($field:tt: $type:ty),* })*) => {$(
        const _: fn() -> $name = || { type Name = $name; Name { $($field: any::<$type>()),* } };
    )*};
}

/// Reads the public fields of a struct that also has private ones.
macro_rules! fields {
    ($($name:path { $($field:ident: $type:ty),* })*) => {$(
        const _: fn(&$name) = |value| { $(let _: &$type = &value.$field;)* };
    )*};
}

/// Matches each enum with no wildcard, and builds every variant.
macro_rules! enums {
    ($($name:ident {
        $($variant:ident $(($($item:ty),*))? $({ $($field:ident: $type:ty),* })?),*
    })*) => {$(
        const _: fn($name) -> $name = |value| match value {$(
            $name::$variant { .. } => {
                $name::$variant $(($(any::<$item>()),*))? $({ $($field: any::<$type>()),* })?
            }
        )*};
    )*};
}

macro_rules! calls {
    ($($($name:ident)::+($($argument:ty),*) -> $result:ty;)*) => {$(
        const _: fn() = || { let _: $result = $($name)::+($(any::<$argument>()),*); };
    )*};
}

/// Awaits each call as a spawned task would.
macro_rules! awaits {
    ($($($name:ident)::+($($argument:ty),*) -> $result:ty;)*) => {$(
        const _: fn() = || {
            _ = async { let _: $result = sendable($($name)::+($(any::<$argument>()),*)).await; };
        };
    )*};
}

macro_rules! constants {
    ($($type:ty: $($name:path),*;)*) => {$($(const _: $type = $name;)*)*};
}

macro_rules! traits {
    ($([$($bound:tt)*] $types:tt)*) => {$(
        const _: fn() = || {
            fn has<T: $($bound)* + Send + Sync>() {}
            traits!(@each has $types);
        };
    )*};
    (@each $has:ident ($($type:ty),*)) => {$($has::<$type>();)*};
}
