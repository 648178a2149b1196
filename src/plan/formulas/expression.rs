//! Arithmetic as physicists type it: `^` or `**`, `1.0d-3`, and `-x^2` meaning `-(x^2)`.

use crate::base::text::{did_you_mean, number_prefix};

const MAX_LENGTH: usize = 10_000;
const MAX_NESTING: usize = 100;

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

const UNARY: [(&str, Unary); 11] = [
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log", f64::ln),
    ("log10", f64::log10),
    ("abs", f64::abs),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tanh", f64::tanh),
    ("atan", f64::atan),
    ("acos", f64::acos),
];

// f64::min and f64::max would hide a NaN.
const BINARY: [(&str, Binary); 3] = [
    ("pow", power),
    ("min", |a, b| if a < b || a.is_nan() { a } else { b }),
    ("max", |a, b| if a > b || a.is_nan() { a } else { b }),
];

/// Small whole exponents are common, and much quicker by multiplication.
fn power(base: f64, exponent: f64) -> f64 {
    let whole = exponent as i32;
    if f64::from(whole) == exponent && (-16..=16).contains(&whole) {
        base.powi(whole)
    } else {
        base.powf(exponent)
    }
}

#[derive(Clone, Copy, Debug)]
enum Operation {
    Number(f64),
    Variable(usize),
    Unary(Unary),
    Binary(Binary),
}

/// A formula in postfix order, so that evaluating it needs no recursion.
#[derive(Clone, Debug)]
pub(super) struct Expression(Vec<Operation>);

impl Expression {
    /// Variables are numbered by their place in `names`. The error says what is wrong and where.
    pub fn parse(text: &str, names: &[&str]) -> Result<Self, String> {
        if text.len() > MAX_LENGTH {
            return Err(format!(
                "the formula is longer than the limit of {MAX_LENGTH} characters; split it into helpers"
            ));
        }
        // Text pasted from a paper has its own minus sign and product dot.
        let text = text.replace(['\u{2212}', '\u{2013}'], "-").replace(['\u{b7}', '\u{d7}'], "*");
        let mut parser = Parser { text: &text, rest: &text, names, depth: 0, code: Vec::new() };
        parser.sum()?;
        match parser.peek() {
            None => Ok(Self(parser.code)),
            Some(')') => Err(parser.fault("this `)` closes nothing")),
            Some(_) => Err(parser.fault("expected an operator; write products with `*`")),
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|operation| match operation {
            Operation::Variable(index) => Some(*index),
            _ => None,
        })
    }

    pub fn evaluate(&self, variables: &[f64], stack: &mut Vec<f64>) -> f64 {
        stack.clear();
        let mut top = f64::NAN;
        for &operation in &self.0 {
            match operation {
                Operation::Number(value) => stack.push(std::mem::replace(&mut top, value)),
                Operation::Variable(i) => stack.push(std::mem::replace(&mut top, variables[i])),
                Operation::Unary(function) => top = function(top),
                Operation::Binary(function) => top = function(stack.pop().unwrap_or(f64::NAN), top),
            }
        }
        top
    }
}

pub(super) fn is_name(text: &str) -> bool {
    !text.is_empty() && !text.starts_with(char::is_numeric) && text.chars().all(is_name_character)
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    names: &'a [&'a str],
    depth: usize,
    code: Vec<Operation>,
}

impl Parser<'_> {
    fn sum(&mut self) -> Result<(), String> {
        self.chain(Self::product, [("+", |a, b| a + b), ("-", |a, b| a - b)])
    }

    fn product(&mut self) -> Result<(), String> {
        self.chain(Self::signed, [("*", |a, b| a * b), ("/", |a, b| a / b)])
    }

    /// Operands joined by left-associative operators.
    fn chain(
        &mut self,
        operand: fn(&mut Self) -> Result<(), String>,
        operators: [(&str, Binary); 2],
    ) -> Result<(), String> {
        operand(self)?;
        while let Some((_, function)) = operators.into_iter().find(|(symbol, _)| self.eat(symbol)) {
            operand(self)?;
            self.code.push(Operation::Binary(function));
        }
        Ok(())
    }

    /// Every recursion passes through here.
    fn signed(&mut self) -> Result<(), String> {
        if self.depth > MAX_NESTING {
            return Err(self.fault(&format!(
                "the formula is nested deeper than the limit of {MAX_NESTING}; split it into helpers"
            )));
        }
        self.depth += 1;
        if self.eat("-") {
            self.signed()?;
            self.code.push(Operation::Unary(|a| -a));
        } else if self.eat("+") {
            self.signed()?;
        } else {
            self.atom()?;
            if self.eat("^") || self.eat("**") {
                self.signed()?;
                self.code.push(Operation::Binary(power));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Result<(), String> {
        match self.peek() {
            Some('(') => self.arguments(1),
            Some('0'..='9' | '.') => match number_prefix(self.rest.as_bytes()) {
                Some((value, length)) if value.is_finite() => {
                    self.rest = &self.rest[length..];
                    self.code.push(Operation::Number(value));
                    Ok(())
                }
                _ => Err(self.fault("this is not a finite number")),
            },
            Some(character) if is_name_character(character) => self.name(),
            _ => Err(self.fault("expected a number, a name or `(`")),
        }
    }

    fn name(&mut self) -> Result<(), String> {
        let length = self.rest.find(|c| !is_name_character(c)).unwrap_or(self.rest.len());
        let (name, rest) = self.rest.split_at(length);
        let variable = self.names.iter().position(|known| *known == name);
        let is = |function: &str| function.eq_ignore_ascii_case(name);

        let (operation, arguments) = if !rest.trim_start().starts_with('(') {
            match variable {
                Some(index) => (Operation::Variable(index), 0),
                None if name == "pi" => (Operation::Number(std::f64::consts::PI), 0),
                None => {
                    let hint = did_you_mean(name, self.names.iter().copied());
                    let hint = hint.unwrap_or_else(|| "define it as a helper".into());
                    return Err(self.fault(&format!("unknown name `{name}`; {hint}")));
                }
            }
        } else if let Some((_, function)) = UNARY.iter().find(|(known, _)| is(known)) {
            (Operation::Unary(*function), 1)
        } else if let Some((_, function)) = BINARY.iter().find(|(known, _)| is(known)) {
            (Operation::Binary(*function), 2)
        } else if variable.is_some() {
            return Err(self.fault(&format!("`{name}` is not a function; write products with `*`")));
        } else {
            let known = UNARY.iter().map(|f| f.0).chain(BINARY.iter().map(|f| f.0));
            let known = known.collect::<Vec<_>>().join(", ");
            return Err(self.fault(&format!("unknown function `{name}`; use one of {known}")));
        };
        self.rest = rest;
        if arguments > 0 {
            self.arguments(arguments)?;
        }
        self.code.push(operation);
        Ok(())
    }

    /// `count` sums in parentheses.
    fn arguments(&mut self, count: usize) -> Result<(), String> {
        self.eat("(");
        for closer in std::iter::repeat_n(",", count - 1).chain([")"]) {
            self.sum()?;
            if !self.eat(closer) {
                return Err(self.fault(&format!("expected `{closer}` or an operator")));
            }
        }
        Ok(())
    }

    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn fault(&self, problem: &str) -> String {
        if self.rest.is_empty() {
            return format!("at the end of the formula: {problem}");
        }
        let position = self.text.chars().count() - self.rest.chars().count() + 1;
        let excerpt: String = self.rest.chars().take(16).collect();
        format!("at character {position} (`{}`): {problem}", excerpt.trim_end())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Result<f64, String> {
        Ok(Expression::parse(text, &["x", "d"])?.evaluate(&[3.0, 5.0], &mut Vec::new()))
    }

    #[test]
    fn follows_the_usual_precedence() {
        for (text, expected) in [
            ("-x^2", -9.0),
            ("2^3^2", 512.0),
            ("2**-1*4", 2.0),
            ("8/4/2 - 1 - 1", -1.0),
            ("1.5d2 + 2.D-1*d + .5E1", 156.0),
            ("(1 \u{2212} x) \u{d7} d", -10.0),
            ("max(x, pow(2, d)) + SQRT(abs(-4))", 34.0),
        ] {
            assert_eq!(value(text), Ok(expected), "{text}");
        }
    }

    #[test]
    fn points_at_the_fault() {
        for (text, expected) in [
            ("2 x", "character 3 (`x`): expected an operator"),
            ("2d", "character 2"),
            ("x(1-x)", "`x` is not a function"),
            ("(1-x", "end of the formula: expected `)`"),
            ("x^", "end of the formula: expected a number"),
            ("1e999", "not a finite number"),
            ("max(x)", "expected `,`"),
            (&"(".repeat(5000), "nested deeper"),
            (&"-".repeat(5000), "nested deeper"),
            (&"x+".repeat(6000), "longer than the limit"),
        ] {
            let message = value(text).unwrap_err();
            assert!(message.contains(expected), "{message}");
        }
    }
}
