//! A patient's diary.
