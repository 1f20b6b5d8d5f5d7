//! Values that the patient's device works out, in exact arithmetic.

use super::measurement::Daily;
use crate::error::InputError;
use crate::limits;
use crate::number::{Exact, Number};

/// A formula that parses. [`crate::v2::Pathway::check`] tests its ids.
#[derive(Clone, Debug)]
pub struct Formula {
    /// In postfix order.
    terms: Vec<Term>,
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Number(Exact),
    Value(String),
    Over(Function, String, usize),
    Negate,
    Operator(char),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    Rule(Daily),
    Sum,
    Count,
}

impl Formula {
    /// Each is written like `mean(id, days)`.
    pub const FUNCTIONS: [&str; 6] = ["mean", "min", "max", "sum", "last", "count"];

    pub fn parse(text: &str) -> Result<Self, InputError> {
        if text.chars().count() > limits::FORMULA_CHARS {
            return Err(InputError::Limit(format!(
                "the formula is longer than the limit of {} characters; split it in two",
                limits::FORMULA_CHARS
            )));
        }
        let mut parser = Parser { rest: text, terms: Vec::new() };
        parser.sum(0)?;
        match parser.rest.trim() {
            "" => Ok(Self { terms: parser.terms }),
            _ => Err(parser.expected("+, -, * or /")),
        }
    }

    pub(crate) fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The ids that stand for the day's value.
    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.terms.iter().filter_map(|term| match term {
            Term::Value(id) => Some(id.as_str()),
            _ => None,
        })
    }

    /// The ids whose readings it looks back on, each with the number of days.
    pub fn look_backs(&self) -> impl Iterator<Item = (&str, usize)> {
        self.terms.iter().filter_map(|term| match term {
            Term::Over(_, id, days) => Some((id.as_str(), *days)),
            _ => None,
        })
    }

    /// None if a term is missing, or on a division by zero.
    pub(crate) fn evaluate(
        &self,
        value: impl Fn(&str) -> Option<Number>,
        readings: impl Fn(&str, usize) -> Vec<Number>,
    ) -> Option<Exact> {
        let mut stack: Vec<Exact> = Vec::new();
        for term in &self.terms {
            let result = match term {
                Term::Number(number) => number.clone(),
                Term::Value(id) => value(id)?.exact(),
                Term::Over(function, id, days) => function.of(&readings(id, *days))?,
                Term::Negate => -stack.pop()?,
                Term::Operator(operator) => {
                    let (right, left) = (stack.pop()?, stack.pop()?);
                    match operator {
                        '+' => left + right,
                        '-' => left - right,
                        '*' => left * right,
                        _ if right == Exact::default() => return None,
                        _ => left / right,
                    }
                }
            };
            stack.push(result);
        }
        stack.pop()
    }
}

impl Function {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "mean" => Self::Rule(Daily::Mean),
            "min" => Self::Rule(Daily::Min),
            "max" => Self::Rule(Daily::Max),
            "last" => Self::Rule(Daily::Last),
            "sum" => Self::Sum,
            "count" => Self::Count,
            _ => return None,
        })
    }

    fn of(self, readings: &[Number]) -> Option<Exact> {
        match self {
            Self::Rule(rule) => rule.of(readings),
            Self::Sum => readings.iter().map(|one| one.exact()).reduce(|sum, one| sum + one),
            Self::Count => Some(Exact::from_integer(readings.len().into())),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    terms: Vec<Term>,
}

type Parsed<T = ()> = Result<T, InputError>;

impl<'a> Parser<'a> {
    const DEEPEST: usize = 32;

    fn sum(&mut self, depth: usize) -> Parsed {
        self.product(depth)?;
        while let Some(operator) = self.one_of("+-") {
            self.product(depth)?;
            self.terms.push(Term::Operator(operator));
        }
        Ok(())
    }

    fn product(&mut self, depth: usize) -> Parsed {
        self.factor(depth)?;
        while let Some(operator) = self.one_of("*/") {
            self.factor(depth)?;
            self.terms.push(Term::Operator(operator));
        }
        Ok(())
    }

    fn factor(&mut self, depth: usize) -> Parsed {
        if depth > Self::DEEPEST {
            return Err(InputError::Limit("the formula is nested too deeply; split it".into()));
        }
        if self.one_of("-").is_some() {
            self.factor(depth + 1)?;
            self.terms.push(Term::Negate);
            return Ok(());
        }
        if self.one_of("(").is_some() {
            self.sum(depth + 1)?;
            return self.sign(")");
        }
        let word = self.word("a number, an id or a bracket")?;
        let term = if word.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            Term::Number(word.parse::<Number>()?.exact())
        } else if self.one_of("(").is_some() {
            self.call(word)?
        } else {
            Term::Value(word.into())
        };
        self.terms.push(term);
        Ok(())
    }

    fn call(&mut self, name: &str) -> Parsed<Term> {
        let function = Function::named(name).ok_or_else(|| {
            let known = Formula::FUNCTIONS.join(", ");
            InputError::Value(format!("there is no function {name:?}; use one of {known}"))
        })?;
        let id = self.word("a measurement's id")?;
        self.one_of(",").ok_or_else(|| self.expected("a comma and a number of days"))?;
        let days = self.word("a number of days")?;
        let allowed = 1..=limits::FORMULA_DAYS;
        let days = days.parse().ok().filter(|days| allowed.contains(days)).ok_or_else(|| {
            InputError::Value(format!(
                "{name} cannot look back {days} days; give a whole number from 1 to {}",
                limits::FORMULA_DAYS
            ))
        })?;
        self.sign(")")?;
        Ok(Term::Over(function, id.into(), days))
    }

    fn word(&mut self, wanted: &str) -> Parsed<&'a str> {
        let text = self.rest.trim_start();
        let after = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_.".contains(c));
        if after.len() == text.len() {
            return Err(self.expected(wanted));
        }
        self.rest = after;
        Ok(&text[..text.len() - after.len()])
    }

    fn one_of(&mut self, signs: &str) -> Option<char> {
        let mut after = self.rest.trim_start().chars();
        let sign = after.next().filter(|&sign| signs.contains(sign))?;
        self.rest = after.as_str();
        Some(sign)
    }

    fn sign(&mut self, sign: &str) -> Parsed {
        self.one_of(sign).map(drop).ok_or_else(|| self.expected(&format!("{sign:?}")))
    }

    fn expected(&self, wanted: &str) -> InputError {
        InputError::Value(match self.rest.trim() {
            "" => format!("the formula ends where it needs {wanted}"),
            rest => format!("the formula needs {wanted} before {rest:?}"),
        })
    }
}
