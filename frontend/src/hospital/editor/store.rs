//! How views change what they show: by sending a function to a reducer.

use std::rc::Rc;

use pmed_editor::Session;
use pmed_model::v2::{Model, Pathway, SavedTest, Score, State, Transition};
use yew::prelude::*;

#[derive(PartialEq)]
pub(super) struct Store<T>(pub T);

impl<T: Clone> Reducible for Store<T> {
    type Action = Box<dyn FnOnce(&mut T)>;

    fn reduce(self: Rc<Self>, action: Self::Action) -> Rc<Self> {
        let mut next = self.0.clone();
        action(&mut next);
        Rc::new(Self(next))
    }
}

/// The way to change a store. It stays equal between renders, so it is cheap to pass down.
#[derive(Clone, PartialEq)]
pub(super) struct Edit<T: Clone = Session>(UseReducerDispatcher<Store<T>>);

#[hook]
pub(super) fn use_store<T, F>(initial: F) -> (UseReducerHandle<Store<T>>, Edit<T>)
where
    T: Clone + 'static,
    F: FnOnce() -> T,
{
    let store = use_reducer(|| Store(initial()));
    let edit = Edit(store.dispatcher());
    (store, edit)
}

/// Reports each version of a model after the first.
#[hook]
pub(super) fn use_report<T>(present: &Rc<T>, wrap: fn(T) -> Model, on_change: &Callback<Rc<Model>>)
where
    T: Clone + PartialEq + 'static,
{
    let opened = use_mut_ref(|| false);
    let on_change = on_change.clone();
    use_effect_with(present.clone(), move |present| {
        if opened.replace(true) {
            on_change.emit(Rc::new(wrap(T::clone(present))));
        }
    });
}

impl<T: Clone + 'static> Edit<T> {
    pub(super) fn run(&self, action: impl FnOnce(&mut T) + 'static) {
        self.0.dispatch(Box::new(action));
    }

    pub(super) fn on<V: 'static>(&self, action: impl Fn(&mut T, V) + 'static) -> Callback<V> {
        let (edit, action) = (self.clone(), Rc::new(action));
        Callback::from(move |value| {
            let action = action.clone();
            edit.run(move |store| action(store, value));
        })
    }

    pub(super) fn click(&self, action: impl Fn(&mut T) + 'static) -> Callback<()> {
        self.on(move |store, ()| action(store))
    }
}

type Finder<P> = dyn Fn(&mut Pathway) -> Option<&mut P>;

/// One part of the pathway, such as a state, for a form to change.
pub(super) struct Part<P> {
    edit: Edit,
    name: String,
    find: Rc<Finder<P>>,
}

impl Edit {
    /// `name` tells this part's runs of typing from those of other parts.
    pub(super) fn part<P>(
        &self,
        name: String,
        find: impl Fn(&mut Pathway) -> Option<&mut P> + 'static,
    ) -> Part<P> {
        Part { edit: self.clone(), name, find: Rc::new(find) }
    }

    pub(super) fn whole(&self) -> Part<Pathway> {
        self.part(String::new(), |pathway| Some(pathway))
    }

    /// For a checkbox that makes a state the start.
    pub(super) fn start_at(&self, id: &str) -> Callback<bool> {
        let id = id.to_owned();
        self.whole()
            .set(move |pathway, on| pathway.start = if on { id.clone() } else { String::new() })
    }

    pub(super) fn state(&self, index: usize) -> Part<State> {
        self.part(format!("state {index}"), move |pathway| pathway.states.get_mut(index))
    }

    pub(super) fn score(&self, index: usize) -> Part<Score> {
        self.part(format!("score {index}"), move |pathway| pathway.scores.get_mut(index))
    }

    pub(super) fn test(&self, index: usize) -> Part<SavedTest> {
        self.part(format!("test {index}"), move |pathway| pathway.tests.get_mut(index))
    }

    pub(super) fn transition(&self, index: usize) -> Part<Transition> {
        self.part(format!("transition {index}"), move |pathway| pathway.transitions.get_mut(index))
    }
}

impl<P: 'static> Part<P> {
    /// Each call is a step to undo.
    pub(super) fn set<V: 'static>(&self, change: impl Fn(&mut P, V) + 'static) -> Callback<V> {
        self.callback(None, change)
    }

    /// Calls in a row for the same `field` undo as one.
    pub(super) fn typed<V: 'static>(
        &self,
        field: &str,
        change: impl Fn(&mut P, V) + 'static,
    ) -> Callback<V> {
        self.callback(Some(format!("{} {field}", self.name)), change)
    }

    fn callback<V: 'static>(
        &self,
        run: Option<String>,
        change: impl Fn(&mut P, V) + 'static,
    ) -> Callback<V> {
        let find = self.find.clone();
        self.edit.on(move |session, value| {
            session
                .change(run.clone(), |pathway| _ = find(pathway).map(|part| change(part, value)));
        })
    }
}
