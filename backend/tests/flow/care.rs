//! What a patient shares with the care team, and the team's replies.
