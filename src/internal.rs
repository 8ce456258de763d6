//! The variables that a shell computes: the clock, the working directory, the terminal and chance.

use std::io;

use condc_vm::Host;
use condc_vm::search::drive_length;
use jiff::civil::DateTime;

use crate::dialect::Dialect;

/// What they need to know beyond what any host tells.
pub trait Shell: Host {
    /// The local time.
    fn now(&self) -> DateTime;

    fn process_id(&self) -> u32;

    /// Columns and rows.
    fn terminal_size(&self) -> Option<(u16, u16)> {
        None
    }

    /// Whether it serves the right side of a pipe.
    fn is_piped(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub enum Internal {
    /// The local time, in this format of `strftime`.
    Clock(&'static str),
    /// From 1 for Sunday.
    DayOfWeek,
    /// What this makes of the working directory's drive and of the rest of its path.
    Directory(fn(&[u8], &[u8]) -> Vec<u8>),
    ProcessId,
    /// From 0 to 32767.
    Random,
    Fixed(&'static str),
    Columns,
    Rows,
    IsPiped,
}

/// The columns and rows that count where there is no terminal.
const USUAL_SIZE: (u16, u16) = (80, 25);

const TCC: &[(&str, Internal)] = &[
    ("_4ver", Internal::Fixed("16.03")),
    ("_ampm", Internal::Clock("%P")),
    ("_cmdproc", Internal::Fixed("TCC")),
    ("_columns", Internal::Columns),
    ("_cwd", Internal::Directory(|drive, path| [drive, path].concat())),
    ("_cwds", Internal::Directory(|drive, path| with_separator([drive, path].concat()))),
    ("_cwp", Internal::Directory(|_, path| path.to_vec())),
    ("_cwps", Internal::Directory(|_, path| with_separator(path.to_vec()))),
    ("_date", Internal::Clock("%m-%d-%y")),
    ("_datetime", Internal::Clock("%Y%m%d%H%M%S")),
    ("_day", Internal::Clock("%-d")),
    ("_disk", Internal::Directory(|drive, _| drive.iter().take(1).copied().collect())),
    ("_dow", Internal::Clock("%a")),
    ("_dowf", Internal::Clock("%A")),
    ("_dowi", Internal::DayOfWeek),
    ("_doy", Internal::Clock("%-j")),
    ("_hour", Internal::Clock("%-H")),
    ("_isodate", Internal::Clock("%Y-%m-%d")),
    ("_isodowi", Internal::Clock("%u")),
    ("_isoweek", Internal::Clock("%-V")),
    ("_minute", Internal::Clock("%-M")),
    ("_month", Internal::Clock("%-m")),
    ("_monthf", Internal::Clock("%B")),
    ("_pid", Internal::ProcessId),
    ("_pipe", Internal::IsPiped),
    ("_rows", Internal::Rows),
    ("_second", Internal::Clock("%-S")),
    ("_time", Internal::Clock("%H:%M:%S")),
    ("_year", Internal::Clock("%Y")),
    ("cd", Internal::Directory(|drive, path| [drive, path].concat())),
    ("cmdextversion", Internal::Fixed("2")),
    ("date", Internal::Clock("%m-%d-%y")),
    ("random", Internal::Random),
    ("time", Internal::Clock("%H:%M:%S")),
];

const DOS9: &[(&str, Internal)] = &[
    ("cd", Internal::Directory(|drive, path| [drive, path].concat())),
    ("date", Internal::Clock("%d/%m/%Y")),
    ("random", Internal::Random),
    ("time", Internal::Clock("%H:%M:%S,%2f")),
];

pub fn find(dialect: Dialect, name: &str) -> Option<Internal> {
    let table = match dialect {
        Dialect::Tcc => TCC,
        Dialect::Dos9 => DOS9,
        _ => &[],
    };
    table.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
}

impl Internal {
    pub fn value(self, shell: &mut impl Shell) -> io::Result<Vec<u8>> {
        Ok(match self {
            Internal::Clock(format) => shell.now().strftime(format).to_string().into(),
            Internal::DayOfWeek => shell.now().weekday().to_sunday_one_offset().to_string().into(),
            Internal::ProcessId => shell.process_id().to_string().into(),
            Internal::Random => shell.random(0..=i16::MAX.into())?.to_string().into(),
            Internal::Fixed(text) => text.into(),
            Internal::Columns => shell.terminal_size().unwrap_or(USUAL_SIZE).0.to_string().into(),
            Internal::Rows => shell.terminal_size().unwrap_or(USUAL_SIZE).1.to_string().into(),
            Internal::IsPiped => u8::from(shell.is_piped()).to_string().into(),
            Internal::Directory(spell) => {
                let path = shell.full_path(b".")?;
                let (drive, rest) = path.split_at(drive_length(&path));
                spell(drive, rest)
            }
        })
    }
}

fn with_separator(mut path: Vec<u8>) -> Vec<u8> {
    let separator = std::path::MAIN_SEPARATOR_STR.as_bytes();
    if !path.ends_with(separator) {
        path.extend_from_slice(separator);
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    struct StoppedClock;

    impl Host for StoppedClock {}

    impl Shell for StoppedClock {
        fn now(&self) -> DateTime {
            jiff::civil::date(2024, 2, 4).at(7, 8, 9, 56_000_000)
        }

        fn process_id(&self) -> u32 {
            1
        }
    }

    #[test]
    fn spells_the_clock() {
        let spelt = |dialect, names: &str| {
            let value = |name| find(dialect, name).unwrap().value(&mut StoppedClock);
            let values: Vec<_> = names.split(' ').map(|name| value(name).unwrap()).collect();
            String::from_utf8(values.join(&b' ')).unwrap()
        };
        assert_eq!(spelt(Dialect::Tcc, "_DOW _dowf _dowi _isodowi _doy"), "Sun Sunday 1 7 35");
        assert_eq!(spelt(Dialect::Tcc, "_date _year _month _day"), "02-04-24 2024 2 4");
        assert_eq!(spelt(Dialect::Tcc, "_time _hour _minute _second _ampm"), "07:08:09 7 8 9 am");
        assert_eq!(spelt(Dialect::Dos9, "date time"), "04/02/2024 07:08:09,05");
    }
}
