//! Sharing, the inbox and replies.

operations! { keeper;
}
