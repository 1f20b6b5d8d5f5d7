//! The paper's SMin_n, which also remembers who won.

use crate::Ops;

pub(super) struct Entry<O: Ops> {
    /// One that is not open loses to any that is.
    pub(super) is_open: O::Bit,
    /// Compared in order, like the letters of a word.
    pub(super) key: Vec<O::Word>,
}

/// Each match's outcome: whether its right side won.
pub(super) enum Bracket<B> {
    Bye,
    Match(B, Box<[Self; 2]>),
}

/// The least of at least one entry. Of equals, the first wins.
pub(super) fn least<O: Ops>(
    ops: &mut O,
    mut entries: Vec<Entry<O>>,
) -> (Entry<O>, Bracket<O::Bit>) {
    if entries.len() == 1 {
        return (entries.remove(0), Bracket::Bye);
    }
    let later = entries.split_off(entries.len() / 2);
    let ((left, left_bracket), (right, right_bracket)) = (least(ops, entries), least(ops, later));

    let (zero, mut is_less) = (ops.word(0), ops.bit(false));
    for (left, right) in left.key.iter().zip(&right.key).rev() {
        // What the later words decided is one more bit, below this word's.
        let decided = ops.pick(&[(is_less, 1)]);
        let (left, right) = (ops.join(left, &decided, 1), ops.join(right, &zero, 1));
        is_less = ops.less(&right, &left);
    }
    let is_no_less = ops.not(is_less);
    let left_holds = ops.and(left.is_open, is_no_less);
    let left_yields = ops.not(left_holds);
    let right_wins = ops.and(right.is_open, left_yields);

    let words = left.key.iter().zip(&right.key);
    let key = words.map(|(left, right)| ops.select(right_wins, right, left)).collect();
    let winner = Entry { is_open: ops.or(left.is_open, right.is_open), key };
    (winner, Bracket::Match(right_wins, Box::new([left_bracket, right_bracket])))
}

impl<B: Copy> Bracket<B> {
    /// For each entry, whether it won and `counts` is set.
    pub(super) fn winners<O: Ops<Bit = B>>(&self, ops: &mut O, counts: B) -> Vec<B> {
        let Self::Match(right_wins, sides) = self else { return vec![counts] };
        let right = ops.and(counts, *right_wins);
        let left = ops.without(counts, right);
        [sides[0].winners(ops, left), sides[1].winners(ops, right)].concat()
    }
}
