use std::rc::Rc;

const DEPTH: usize = 200;

/// A value with undo and redo.
#[derive(Clone, Debug, PartialEq)]
pub struct History<T> {
    past: Vec<Rc<T>>,
    present: Rc<T>,
    future: Vec<Rc<T>>,
    run: Option<String>,
}

impl<T: Clone + PartialEq> History<T> {
    pub fn new(present: T) -> Self {
        Self { past: Vec::new(), present: Rc::new(present), future: Vec::new(), run: None }
    }

    pub fn present(&self) -> &Rc<T> {
        &self.present
    }

    /// Consecutive changes of the same `run`, such as the letters typed in a field, undo as one.
    pub fn change(&mut self, run: Option<String>, change: impl FnOnce(&mut T)) {
        let mut next = T::clone(&self.present);
        change(&mut next);
        if next == *self.present {
            return;
        }
        let before = std::mem::replace(&mut self.present, Rc::new(next));
        if run.is_none() || run != self.run {
            self.past.push(before);
        }
        if self.past.len() > DEPTH {
            self.past.remove(0);
        }
        self.future.clear();
        self.run = run;
    }

    pub(crate) fn end_run(&mut self) {
        self.run = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.past.pop() {
            self.future.push(std::mem::replace(&mut self.present, earlier));
            self.end_run();
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.future.pop() {
            self.past.push(std::mem::replace(&mut self.present, later));
            self.end_run();
        }
    }
}
