//! A patient's diary: its entries, how two copies merge, and its charts. It does no I/O.
