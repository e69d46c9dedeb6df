//! The commands and their options. The comments here are the text of `--help`.

use crate::machine::MachineOptions;
use crate::number::Syntax;
use crate::operand::{MAX_BITS, Operand};
use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use nikhilam::{Algorithm, Threshold};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  nikhilam mul 95 96
  nikhilam mul @a.txt @b.txt --output product.txt
  nikhilam sqr 2^521-1 --hex
  nikhilam div 1234 98
  nikhilam sqrt 2*10^100
  nikhilam powmod 3 2^127-2 2^127-1
  nikhilam trace 95 96
  nikhilam tune --quick --out my-cpu.toml";

/// The help of a command that takes operands.
macro_rules! operand_help {
    ($($example:literal),*) => {
        concat!(
            "An operand is an integer (95, -0x5f, 0o17, 0b101), a short form (3*2^1000+1), @FILE, or - for\n",
            "standard input. With hex:, dec: or bin: before it, that operand alone is read in that radix.\n",
            "One label (Modulus=, %1 =), quotes, a suffix (n, L) and a final semicolon are skipped.\n",
            "The limit is 2^4294967296, about 1.29 billion digits.\n\nExamples:",
            $("\n  ", $example),*
        )
    };
}

/// Exact big-integer multiplication, on the fastest kernels that this CPU can run.
#[derive(Parser)]
#[command(name = "nikhilam", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub machine: MachineOptions,
}

#[derive(Subcommand)]
pub enum Command {
    /// Multiply two integers
    #[command(after_help = operand_help!(
        "nikhilam mul 95 96",
        "nikhilam mul 2^9689-1 3^6000 --explain --hex",
        "echo '7^500' | bc | nikhilam mul - @b.txt --output product.txt"
    ))]
    Mul {
        /// The first factor
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        /// The second factor
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        b: Operand,
        #[command(flatten)]
        options: ProductOptions,
    },
    /// Square an integer
    #[command(after_help = operand_help!(
        "nikhilam sqr 0b101010 --algorithm nikhilam",
        "nikhilam sqr hex:@modulus.txt --hex",
        "openssl rsa -in key.pem -noout -modulus | nikhilam sqr hex:-"
    ))]
    Sqr {
        /// The integer
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        #[command(flatten)]
        options: ProductOptions,
    },
    /// Divide two integers: prints the quotient, rounded towards zero, and then the remainder
    #[command(after_help = operand_help!("nikhilam div 1234 98", "nikhilam div @a.txt 2^521-1 --hex"))]
    Div {
        /// The dividend, whose sign the remainder takes
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        /// The divisor, not zero
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        b: Operand,
        #[command(flatten)]
        input: InputOptions,
        #[command(flatten)]
        result: ResultOptions,
    },
    /// Take a square root: prints the root, rounded down, and then the remainder
    #[command(after_help = operand_help!("nikhilam sqrt 2000", "nikhilam sqrt 2*10^2000 --output root.txt"))]
    Sqrt {
        /// The integer, zero or more
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        #[command(flatten)]
        input: InputOptions,
        #[command(flatten)]
        result: ResultOptions,
    },
    /// Raise an integer to a power, modulo another (variable-time: not for secrets)
    #[command(after_help = operand_help!(
        "nikhilam powmod 3 2^127-2 2^127-1",
        "nikhilam powmod hex:@signature.txt 65537 hex:@modulus.txt --hex"
    ))]
    Powmod {
        /// The base, of either sign
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        base: Operand,
        /// The exponent, zero or more
        #[arg(value_name = "EXP", allow_hyphen_values = true, value_parser = operand())]
        exponent: Operand,
        /// The modulus, one or more; the result lies from 0 to MOD - 1
        #[arg(value_name = "MOD", allow_hyphen_values = true, value_parser = operand())]
        modulus: Operand,
        #[command(flatten)]
        input: InputOptions,
        #[command(flatten)]
        result: ResultOptions,
    },
    /// Show the Nikhilam working of a product, a square or a division, as the paper's tables do
    #[command(after_help = "An operand has at most 64 bits.\n\n\
        Examples:\n  nikhilam trace 95 96\n  nikhilam trace 0b101010 --radix 2\n  nikhilam trace --divide 1234 98")]
    Trace {
        /// The first factor
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        a: Operand,
        /// The second factor; without it, A is squared
        #[arg(allow_hyphen_values = true, value_parser = operand())]
        b: Option<Operand>,
        /// Divide A by B
        #[arg(long, requires = "b")]
        divide: bool,
        /// The radix of the working
        #[arg(long, default_value = "10", value_parser = radix(&["10", "2"]))]
        radix: u32,
        #[command(flatten)]
        input: InputOptions,
    },
    /// Measure where each method overtakes the one before it on this CPU
    #[command(after_help = "Examples:\n  nikhilam tune --out my-cpu.toml --plot my-cpu.svg\n  \
        nikhilam tune --quick --backend avx2 --only mul_fft,sqr_fft --json\n  \
        NIKHILAM_THRESHOLDS=my-cpu.toml cargo build --release")]
    Tune(TuneOptions),
    /// Show the CPU, the back ends and the thresholds in use
    #[command(after_help = "Examples:\n  nikhilam info\n  nikhilam info --backend scalar")]
    Info,
    /// Print a completion script for a shell
    #[command(after_help = "Examples:\n  source <(nikhilam completions bash)\n  nikhilam completions fish | source")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct ProductOptions {
    /// `nikhilam` is the paper's Algorithms 1 and 2, and `hybrid` its Algorithm 3
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithm())]
    pub algorithm: Algorithm,
    /// Name the method and the back end, on standard error
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub input: InputOptions,
    #[command(flatten)]
    pub result: ResultOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// The radix of every operand that has no prefix; for one operand, write hex:, dec: or bin: before it
    #[arg(long, value_name = "RADIX", default_value = "10", value_parser = radix(&["2", "10", "16"]))]
    pub input_radix: u32,
    /// A character that groups digits, as the comma in 1,234,567
    #[arg(long, value_name = "CHAR", value_parser = separator)]
    pub separator: Option<char>,
    /// Read digits that are split by spaces or line breaks as one number
    #[arg(long)]
    pub join: bool,
}

impl InputOptions {
    pub fn syntax(&self) -> Syntax {
        Syntax { radix: self.input_radix, separator: self.separator, join: self.join, max_bits: MAX_BITS }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct ResultOptions {
    /// Print in hexadecimal, after 0x
    #[arg(long)]
    pub hex: bool,
    /// Write to a file, which is replaced only once the result is whole
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct TuneOptions {
    /// Take under 20 seconds, where a full run takes under two minutes
    #[arg(long)]
    pub quick: bool,
    /// Write the profile, as TOML
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub out: Option<PathBuf>,
    /// Draw the curves and their crossings, as SVG
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub plot: Option<PathBuf>,
    /// Print the thresholds and every timing as JSON, in place of the table
    #[arg(long)]
    pub json: bool,
    /// Measure only these thresholds, of those that `nikhilam info` lists; the others keep their values
    #[arg(long, value_name = "KEY,...", value_delimiter = ',', value_parser = threshold(), hide_possible_values = true)]
    pub only: Vec<Threshold>,
}

fn operand() -> impl TypedValueParser<Value = Operand> {
    OsStringValueParser::new().try_map(Operand::from_argument)
}

fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name())).try_map(|name| name.parse())
}

fn threshold() -> impl TypedValueParser<Value = Threshold> {
    let find = |name: String| Threshold::ALL.iter().copied().find(|key| key.name() == name).ok_or("unknown key");
    PossibleValuesParser::new(Threshold::ALL.iter().map(|key| key.name())).try_map(find)
}

fn radix(choices: &'static [&'static str]) -> impl TypedValueParser<Value = u32> {
    PossibleValuesParser::new(choices).try_map(|radix| radix.parse::<u32>())
}

fn separator(text: &str) -> Result<char, &'static str> {
    match text.parse::<char>() {
        Ok(c) if c.is_alphanumeric() || "+-\u{2212}*×^()\\".contains(c) => Err("it has another meaning in a number"),
        Ok(c) => Ok(c),
        Err(_) => Err("it must be one character"),
    }
}
