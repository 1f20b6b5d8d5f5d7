//! Two-step sign-in.
