//! Arithmetic as physicists type it: `^` or `**`, `1.0d-3`, and `-x^2` meaning `-(x^2)`.

use std::cell::Cell;

use super::functions::{FUNCTIONS, Function, MAX_DEGREE, POLYNOMIALS};
use crate::base::text::{did_you_mean, number_prefix};

const MAX_LENGTH: usize = 10_000;
const MAX_NESTING: usize = 100;
/// The operations and calls in a formula, with the user's functions written out.
const MAX_OPERATIONS: usize = 2 * MAX_LENGTH;
const MISSING_STAR: &str = "a `*` seems to be missing";

#[derive(Clone, Copy, Debug)]
enum Operation {
    Number(f64),
    Variable(usize),
    Call(Function),
}

/// A formula in postfix order, so that evaluating it needs no recursion.
#[derive(Clone, Debug, Default)]
pub(super) struct Expression {
    code: Vec<Operation>,
    /// A variable whose name was taken for a function, although a product may have been meant.
    pub ambiguous_name: Option<usize>,
    /// The calls of templates that were written out.
    calls: usize,
}

/// A function that the user defines, as `shape(a, b): x^a * (1-x)^b`. Each call is written out.
pub(super) struct Template<'a> {
    pub name: &'a str,
    pub arguments: Vec<&'a str>,
    pub text: &'a str,
    /// Whether any formula calls it.
    pub is_used: Cell<bool>,
}

/// What a formula may name.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// Variables are numbered by their place here.
    pub names: &'a [&'a str],
    pub templates: &'a [Template<'a>],
}

impl Scope<'_> {
    /// The error says what is wrong and where.
    pub fn parse(self, text: &str) -> Result<Expression, String> {
        self.parse_within(text, &[], &[], 0)
    }

    /// Checks the text of a template by itself, so that a fault is blamed on it and not on a call.
    pub fn check(self, template: &Template) -> Result<(), String> {
        let variable = |place: usize| match template.arguments[place] {
            "x" => 0,
            _ => self.names.len() + place,
        };
        let stand_in = |(place, &name)| (name, vec![Operation::Variable(variable(place))]);
        let bound: Vec<_> = template.arguments.iter().enumerate().map(stand_in).collect();
        let body = self.parse_within(template.text, &bound, &[template.name], 0)?;
        let is_unused = |&place: &usize| {
            variable(place) > 0 && body.variables().all(|used| used != variable(place))
        };
        match (0..bound.len()).find(is_unused) {
            Some(place) => Err(format!("the argument `{}` is not used; remove it", bound[place].0)),
            None => Ok(()),
        }
    }

    fn parse_within(
        self,
        text: &str,
        bound: &[Argument],
        callers: &[&str],
        depth: usize,
    ) -> Result<Expression, String> {
        if text.len() > MAX_LENGTH {
            return Err(format!(
                "the formula is longer than the limit of {MAX_LENGTH} characters; split it into \
                 helpers"
            ));
        }
        // Text pasted from a paper has its own minus sign and product dot.
        let text = text.replace(['\u{2212}', '\u{2013}'], "-").replace(['\u{b7}', '\u{d7}'], "*");
        let result = Expression::default();
        let mut parser =
            Parser { text: &text, rest: &text, scope: self, bound, callers, depth, result };
        parser.sum()?;
        match parser.peek() {
            None => Ok(parser.result),
            Some(closer @ (')' | ']')) => {
                Err(parser.fault(&format!("this `{closer}` closes nothing")))
            }
            Some(_) => Err(parser.unexpected("an operator")),
        }
    }
}

impl Expression {
    /// As [`Scope::parse`], without functions of the user's.
    pub fn parse(text: &str, names: &[&str]) -> Result<Self, String> {
        Scope { names, templates: &[] }.parse(text)
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.code.iter().filter_map(|operation| match operation {
            Operation::Variable(index) => Some(*index),
            _ => None,
        })
    }

    /// Leaves on `stack` the value at each of `points`. `variables` has that many values of the
    /// first variable, then of the second, and so on.
    pub fn evaluate(&self, variables: &[f64], points: usize, stack: &mut Vec<f64>) {
        stack.clear();
        for &operation in &self.code {
            match operation {
                Operation::Number(value) => stack.extend(std::iter::repeat_n(value, points)),
                Operation::Variable(i) => stack.extend(&variables[i * points..][..points]),
                Operation::Call(function) => {
                    let start = stack.len() - function.arguments() * points;
                    let (first, others) = stack[start..].split_at_mut(points);
                    function.apply(first, others);
                    stack.truncate(start + points);
                }
            }
        }
    }

    /// The value at one point.
    pub fn value(&self, variables: &[f64]) -> f64 {
        let mut stack = Vec::new();
        self.evaluate(variables, 1, &mut stack);
        stack[0]
    }
}

pub(super) fn is_name(text: &str) -> bool {
    !text.is_empty() && !text.starts_with(char::is_numeric) && text.chars().all(is_name_character)
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The name of a template's argument, and what a call gives for it.
type Argument<'a> = (&'a str, Vec<Operation>);

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    scope: Scope<'a>,
    /// Within a template: its arguments, and the templates that are being written out.
    bound: &'a [Argument<'a>],
    callers: &'a [&'a str],
    depth: usize,
    result: Expression,
}

impl Parser<'_> {
    fn sum(&mut self) -> Result<(), String> {
        self.chain(Self::product, [("+", Function::Add), ("-", Function::Subtract)])
    }

    fn product(&mut self) -> Result<(), String> {
        self.chain(Self::signed, [("*", Function::Multiply), ("/", Function::Divide)])
    }

    /// Operands joined by left-associative operators.
    fn chain(
        &mut self,
        operand: fn(&mut Self) -> Result<(), String>,
        operators: [(&str, Function); 2],
    ) -> Result<(), String> {
        operand(self)?;
        while let Some((_, function)) = operators.into_iter().find(|(symbol, _)| self.eat(symbol)) {
            operand(self)?;
            self.call(function);
        }
        Ok(())
    }

    /// Every recursion passes through here.
    fn signed(&mut self) -> Result<(), String> {
        if self.depth > MAX_NESTING {
            return Err(self.fault(&format!(
                "the formula is nested deeper than the limit of {MAX_NESTING}; split it into \
                 helpers"
            )));
        }
        self.depth += 1;
        if self.eat("-") {
            self.signed()?;
            self.call(Function::Unary(|a| -a));
        } else if self.eat("+") {
            self.signed()?;
        } else {
            self.atom()?;
            if self.eat("^") || self.eat("**") {
                self.signed()?;
                self.call(Function::Power);
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Result<(), String> {
        match self.peek() {
            Some('(') => self.enclosed("(", ")"),
            Some('[') => self.enclosed("[", "]"),
            Some('0'..='9' | '.') => match number_prefix(self.rest.as_bytes()) {
                Some((value, length)) if value.is_finite() => {
                    self.rest = &self.rest[length..];
                    self.result.code.push(Operation::Number(value));
                    Ok(())
                }
                _ => Err(self.fault("this is not a finite number")),
            },
            Some(character) if is_name_character(character) => self.name(),
            _ => Err(self.fault("expected a number, a name or `(`")),
        }
    }

    fn name(&mut self) -> Result<(), String> {
        let Scope { names, templates } = self.scope;
        // A dot belongs to a name such as `set.u`.
        let is_inside = |character| is_name_character(character) || character == '.';
        let length = self.rest.find(|character| !is_inside(character)).unwrap_or(self.rest.len());
        let (name, rest) = self.rest.split_at(length);
        let is_call = rest.trim_start().starts_with('(');
        if let Some((_, code)) =
            self.bound.iter().find(|(argument, _)| *argument == name && !is_call)
        {
            self.rest = rest;
            return self.append(code);
        }
        if let Some(template) = templates.iter().find(|template| template.name == name) {
            self.rest = rest;
            return self.expand(template);
        }
        let variable = names.iter().position(|known| *known == name);
        let value = variable.map(Operation::Variable);
        let value = value.or((name == "pi").then_some(Operation::Number(std::f64::consts::PI)));
        if !is_call {
            let value = value.ok_or_else(|| self.unknown_name(name))?;
            self.result.code.push(value);
            self.rest = rest;
            return Ok(());
        }
        let found = FUNCTIONS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        let Some((known, function)) = found else {
            let defined = templates.iter().map(|template| template.name);
            let known = Vec::from_iter(defined.chain(FUNCTIONS.map(|(known, _)| known))).join(", ");
            let is_value =
                value.is_some() || self.bound.iter().any(|(argument, _)| *argument == name);
            return Err(self.fault(&match is_value {
                true => format!("`{name}` is not a function; {MISSING_STAR}"),
                false => format!("unknown function `{name}`; use one of {known}"),
            }));
        };
        if function.arguments() == 1 {
            self.result.ambiguous_name = self.result.ambiguous_name.or(variable);
        }
        self.rest = rest;
        self.arguments(known, function).map_err(|problem| match variable {
            Some(_) => format!("{problem}; if `{name}` is not meant as a function, {MISSING_STAR}"),
            None => problem,
        })
    }

    /// The arguments of a call to `template`, and then its text with those in place.
    fn expand(&mut self, template: &Template) -> Result<(), String> {
        let name = template.name;
        let usage = format!("write {name}({})", template.arguments.join(", "));
        if self.callers.contains(&name) {
            let path = self.callers.join(" -> ");
            return Err(format!("the definition is circular ({path} -> {name}); break the loop"));
        }
        let mut bound = Vec::new();
        for (place, &argument) in template.arguments.iter().enumerate() {
            if !self.eat(if place == 0 { "(" } else { "," }) {
                return Err(self.fault(&format!("an argument is missing; {usage}")));
            }
            let start = self.result.code.len();
            self.sum()?;
            let code = self.result.code.split_off(start);
            // Helpers in the template's text would not follow another x, and nothing would show it.
            if argument == "x" && !matches!(code[..], [Operation::Variable(0)]) {
                let problem = format!(
                    "the argument x of `{name}` must be x itself; to vary it, call it z there"
                );
                return Err(self.fault(&problem));
            }
            bound.push((argument, code));
        }
        if !self.eat(")") {
            return Err(format!("{}; {usage}", self.unexpected("`)` or an operator")));
        }
        template.is_used.set(true);
        let callers = [self.callers, &[name]].concat();
        let body = self.scope.parse_within(template.text, &bound, &callers, self.depth)?;
        self.result.ambiguous_name = self.result.ambiguous_name.or(body.ambiguous_name);
        self.result.calls += 1 + body.calls;
        self.append(&body.code)
    }

    fn append(&mut self, code: &[Operation]) -> Result<(), String> {
        if self.result.calls + self.result.code.len() + code.len() > MAX_OPERATIONS {
            return Err(format!(
                "with its functions written out, the formula is past the limit of {MAX_OPERATIONS} \
                 operations; move parts of it into helpers"
            ));
        }
        self.result.code.extend(code);
        Ok(())
    }

    fn unknown_name(&self, name: &str) -> String {
        let names = self.scope.names;
        let is_product =
            |first: &&str| name.strip_prefix(*first).is_some_and(|second| names.contains(&second));
        let hint = if names.iter().any(is_product) {
            MISSING_STAR.into()
        } else if names.is_empty() {
            "only numbers, `pi` and functions can stand here".into()
        } else if let Some((source @ ("set" | "table"), _)) = name.split_once('.')
            && !names.contains(&format!("{source}.g").as_str())
        {
            format!("this needs input.{source}")
        } else {
            let hint = did_you_mean(name, names.iter().copied());
            hint.unwrap_or_else(|| "define it as a helper".into())
        };
        self.fault(&format!("unknown name `{name}`; {hint}"))
    }

    /// The arguments of the function called `name`, and the call.
    fn arguments(&mut self, name: &str, function: Function) -> Result<(), String> {
        let (start, mut opener) = (self.result.code.len(), "(");
        for _ in 1..function.arguments() {
            self.enclosed(opener, ",")?;
            opener = "";
        }
        // Degrees that are plain numbers can be checked at once, with a trial call.
        if let Some((_, usage)) = POLYNOMIALS.iter().find(|(known, _)| *known == name) {
            let call = [Operation::Number(0.5), Operation::Call(function)];
            let code = [&self.result.code[start..], &call].concat();
            let trial = Expression { code, ..Expression::default() };
            if trial.variables().next().is_none() && trial.value(&[]).is_nan() {
                return Err(self.fault(&format!("write {usage} <= {MAX_DEGREE}")));
            }
        }
        self.enclosed(opener, ")")?;
        self.call(function);
        Ok(())
    }

    fn enclosed(&mut self, opener: &str, closer: &str) -> Result<(), String> {
        self.eat(opener);
        self.sum()?;
        if self.eat(closer) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{closer}` or an operator")))
        }
    }

    fn call(&mut self, function: Function) {
        self.result.code.push(Operation::Call(function));
    }

    /// For what follows a complete operand.
    fn unexpected(&mut self, expected: &str) -> String {
        match self.peek() {
            Some(next) if is_name_character(next) || "([".contains(next) => {
                self.fault(&format!("expected {expected}; {MISSING_STAR}"))
            }
            _ => self.fault(&format!("expected {expected}")),
        }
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
        Ok(Expression::parse(text, &["x", "d"])?.value(&[3.0, 5.0]))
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
