//! Release 0.1.0's macros, and more for what may grow.

#[macro_use]
#[path = "../../0.1.0/program/checks.rs"]
mod first;

pub use self::first::*;

/// Builds each variant of an enum that may gain others.
macro_rules! variants {
    ($($name:ident {
        $($variant:ident $(($($item:ty),*))? $({ $($field:ident: $type:ty),* })?),*
    })*) => {$($(
        const _: fn() -> $name =
            || $name::$variant $(($(any::<$item>()),*))? $({ $($field: any::<$type>()),* })?;
    )*)*};
}

/// Loops over what each call returns.
macro_rules! yields {
    ($($($name:ident)::+($($argument:ty),*) -> $item:ty;)*) => {$(
        const _: fn() = || for item in $($name)::+($(any::<$argument>()),*) { let _: $item = item; };
    )*};
}

/// Reads a constant list, whatever its length.
macro_rules! lists {
    ($($($name:ident)::+: $item:ty;)*) => {$(
        const _: fn() = || { let _: &[$item] = &$($name)::+[..]; };
    )*};
}
