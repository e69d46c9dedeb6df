//! The `nikhilam` command.

mod args;
mod arithmetic;
mod cpu;
mod info;
mod machine;
mod memory;
mod number;
mod operand;
mod output;
mod progress;
mod trace;
mod tune;

use anyhow::Result;
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use machine::Machine;
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: memory::ExitWhenExhausted = memory::ExitWhenExhausted;

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            progress::finish();
            output::remark(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn run(cli: Cli) -> Result<()> {
    let machine = || Machine::new(cli.machine);
    match &cli.command {
        Command::Mul { a, b, options } => arithmetic::mul(&machine()?, a, b, options),
        Command::Sqr { a, options } => arithmetic::sqr(&machine()?, a, options),
        Command::Div { a, b, input, result } => arithmetic::div(&machine()?, a, b, input, result),
        Command::Sqrt { a, input, result } => arithmetic::sqrt(&machine()?, a, input, result),
        Command::Powmod { base, exponent, modulus, input, result } => {
            arithmetic::powmod(&machine()?, [("BASE", base), ("EXP", exponent), ("MOD", modulus)], input, result)
        }
        Command::Trace { a, b, divide, radix, input } => trace::run(&machine()?, a, b.as_ref(), *divide, *radix, input),
        Command::Tune(options) => tune::run(&machine()?, options),
        Command::Info => info::run(&machine()?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "nikhilam", &mut script);
            output::print(String::from_utf8(script)?)
        }
    }
}
