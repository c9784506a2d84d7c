//! Compiles a script, and finds all the faults that need no game: syntax, and misspelt hooks, functions and variables.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use halfspace_engine::text::did_you_mean;
use rhai::{AST, Dynamic, Engine, EvalAltResult, ParseErrorType, Scope, Stmt, Token};

use super::limits::{MAX_CALL_DEPTH, MAX_HOOK_STEPS, MAX_ITEMS, MAX_TEXT_BYTES, MAX_VARIABLES};
use super::names::functions;
use super::{Hook, HookSet, base_engine};

/// A compiled script.
pub(crate) struct Program {
    pub(crate) ast: AST,
    pub(crate) constants: BTreeMap<String, Dynamic>,
    pub(crate) hooks: HookSet,
    /// The line on which each function is defined.
    lines: BTreeMap<String, usize>,
}

/// An error in a script.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) line: usize,
    pub(crate) cause: String,
}

/// The names that stand before a `(` in a script, each with its first line.
#[derive(Default)]
struct CalledNames {
    defined: BTreeMap<String, usize>,
    called: BTreeMap<String, usize>,
    /// The last token, if it was a name, and whether `fn` was before it.
    last: Option<(String, bool)>,
    is_after_fn: bool,
}

impl Program {
    pub(crate) fn compile(text: &str) -> Result<Self, Fault> {
        let mut engine = base_engine();
        let (ast, names) = parse(&mut engine, text)?;
        let is_constant =
            |statement: &&Stmt| matches!(statement, Stmt::Var(_, flags, _) if flags.contains(rhai::ASTFlags::CONSTANT));
        if let Some(other) = ast.statements().iter().find(|it| !is_constant(it) && !it.is_noop()) {
            let cause = "only `const` and `fn` may stand outside a function; keep state on an entity, as `me.count`";
            return Err(Fault { line: other.position().line().unwrap_or(1), cause: cause.into() });
        }
        let mut scope = Scope::new();
        engine.run_ast_with_scope(&mut scope, &ast).map_err(|error| Fault::of(*error))?;
        engine.set_strict_variables(true).compile_with_scope(&scope, text).map_err(|error| Fault::of(error.into()))?;

        let constants = scope.iter().map(|(name, _, value)| (name.to_owned(), value)).collect();
        let mut program = Self { ast, constants, hooks: HookSet::default(), lines: names.defined };
        program.hooks = program.find_hooks()?;
        Ok(program)
    }

    /// Compiles one line of the console, which may have any statements.
    pub(crate) fn compile_line(text: &str) -> Result<AST, Fault> {
        parse(&mut base_engine(), text).map(|(ast, _)| ast)
    }

    pub(crate) fn line_of(&self, function: &str) -> usize {
        self.lines.get(function).copied().unwrap_or(1)
    }

    fn find_hooks(&self) -> Result<HookSet, Fault> {
        let mut hooks = HookSet::default();
        let mut defined: Vec<_> = self.ast.iter_functions().filter(|it| it.name.starts_with("on_")).collect();
        defined.sort_by_key(|function| (self.line_of(function.name), function.name));
        for function in defined {
            let name = function.name;
            let fault = |cause| Fault { line: self.line_of(name), cause };
            let Some(&hook) = Hook::ALL.iter().find(|hook| hook.name() == name) else {
                let hint = did_you_mean(name, Hook::ALL.iter().map(|hook| hook.name()));
                return Err(fault(format!("there is no hook `{name}`{hint}")));
            };
            if function.params.len() != hook.parameters().len() {
                return Err(fault(format!("this hook is written `fn {}`", hook.signature())));
            }
            hooks.insert(hook);
        }
        Ok(hooks)
    }
}

/// Parses `text`, and refuses closures and calls of unknown functions.
fn parse(engine: &mut Engine, text: &str) -> Result<(AST, CalledNames), Fault> {
    let names = Rc::new(RefCell::new(CalledNames::default()));
    let seen = Rc::clone(&names);
    #[expect(deprecated, reason = "Rhai marks it so because it may change, and not because it is to go")]
    engine.on_parse_token(move |token, position, _| {
        seen.borrow_mut().see(&token, position.line().unwrap_or(1));
        token
    });
    let ast = engine.compile(text).map_err(|error| Fault::of(error.into()))?;
    let names = names.take();
    // What a closure holds is counted by no limit.
    let closures = ast.iter_fn_def().filter(|function| !names.defined.contains_key(function.name.as_str()));
    if let Some(line) = closures.map(|closure| closure.body.start_position().line().unwrap_or(1)).min() {
        return Err(Fault { line, cause: "a mod's script cannot have closures; use a `for` loop".into() });
    }
    let known: Vec<&str> =
        functions().map(|name| -> &str { name }).chain(names.defined.keys().map(String::as_str)).collect();
    let unknown = names.called.iter().filter(|(name, _)| !known.contains(&name.as_str()));
    if let Some((name, &line)) = unknown.min_by_key(|(_, line)| **line) {
        return Err(Fault { line, cause: format!("there is no function `{name}`{}", did_you_mean(name, known)) });
    }
    Ok((ast, names))
}

impl CalledNames {
    fn see(&mut self, token: &Token, line: usize) {
        if let (Some((name, is_definition)), Token::LeftParen | Token::Unit | Token::Bang) = (self.last.take(), token) {
            let names = if is_definition { &mut self.defined } else { &mut self.called };
            names.entry(name).or_insert(line);
        }
        if let Token::Identifier(name) = token {
            self.last = Some((name.to_string(), self.is_after_fn));
        }
        self.is_after_fn = *token == Token::Fn;
    }
}

impl Fault {
    /// The innermost line of `error`, and its cause in plain words. The line is 0 if the error has none.
    pub(crate) fn of(mut error: EvalAltResult) -> Self {
        use EvalAltResult::*;
        let mut line = 0;
        let cause = loop {
            line = error.take_position().line().unwrap_or(line);
            break match error {
                ErrorInFunctionCall(_, _, inner, _) => {
                    error = *inner;
                    continue;
                }
                ErrorRuntime(value, _) | ErrorTerminated(value, _) => value.to_string(),
                ErrorTooManyOperations(_) => Self::too_many_steps(),
                ErrorStackOverflow(_) => format!("calls are nested past the limit of {MAX_CALL_DEPTH}"),
                ErrorDataTooLarge(..) => {
                    format!("a value may hold {MAX_ITEMS} items and {MAX_TEXT_BYTES} bytes of text")
                }
                ErrorTooManyVariables(_) => format!("a function may have {MAX_VARIABLES} variables at once"),
                ErrorVariableNotFound(name, _) | ErrorParsing(ParseErrorType::VariableUndefined(name), _) => {
                    format!("there is no variable `{name}` here")
                }
                ErrorParsing(kind, _) => kind.to_string(),
                ErrorFunctionNotFound(call, _) => {
                    let names = [("&str | ImmutableString | String", "text"), ("i64", "number"), ("f64", "number")];
                    let call = names.iter().fold(call, |call, (from, to)| call.replace(from, to));
                    format!("these arguments do not fit: `{call}`")
                }
                other => other.to_string(),
            };
        };
        Self { line, cause }
    }

    pub(crate) fn too_many_steps() -> String {
        format!("it passes the limit of {MAX_HOOK_STEPS} steps in a hook, as a loop without end would")
    }
}
