//! The names that are no variables: constants, and the words that C reserves.

use condc_vm::Value;
use condc_vm::fault::Shown;

use crate::ir::{Fault, Span};
use crate::lower::syntax::unknown;

/// Each follows one of `PREFIXES`.
#[rustfmt::skip]
const NUMBERS: &[(&str, i64)] = &[
    ("OKAY", 0), ("INFO_EXIST", 1), ("FILE", 1), ("DIR", 2),
    ("GET", 1), ("PUT", 2), ("POST", 3), ("PATCH", 4), ("DELETE", 5), ("OTHER", 6),
    ("ERR_OPEN", -1), ("ERR_OPEN_TARGET", -2), ("ERR_READ", -3), ("ERR_WRITE", -4),
    ("ERR_POSITION", -5), ("ERR_TOO_MANY", -6), ("ERR_DELETE", -7), ("ERR_FAILED", -8),
    ("ERR_WEB_CALL", -9), ("ERR_CREATE", -10), ("ERR_EXIST", -11), ("ERR_INVALID", -12),
    ("ERR_RENAME", -13), ("ERR_MEMORY", -14), ("ERR_UTF", -15), ("ERR_FORMAT", -16),
    ("ERR_CLOSE", -17), ("ERR_OVERFLOW", -18), ("ERR_LENGTH", -20), ("ERR_REFERENCE", -21),
    ("ERR_JSON", -22), ("ERR_XML", -23), ("ERR_UNKNOWN", -255),
    ("DB_MARIADB", 0), ("DB_POSTGRES", 1), ("DB_SQLITE", 2),
    ("JSON_TYPE_STRING", 0), ("JSON_TYPE_NUMBER", 1), ("JSON_TYPE_REAL", 2),
    ("JSON_TYPE_BOOL", 3), ("JSON_TYPE_NULL", 4), ("JSON_TYPE_NONE", 5),
];

/// Golf's and RimStone's.
const PREFIXES: [&str; 2] = ["GG_", "RIM_"];

/// Linux's error numbers from 1 on, whatever system this runs on. Two numbers are unused.
const ERRNO: &str = "\
    EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT \
    ENOTBLK EBUSY EEXIST EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG \
    ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM ERANGE EDEADLK ENAMETOOLONG ENOLCK ENOSYS ENOTEMPTY \
    ELOOP - ENOMSG EIDRM ECHRNG EL2NSYNC EL3HLT EL3RST ELNRNG EUNATCH ENOCSI EL2HLT EBADE EBADR \
    EXFULL ENOANO EBADRQC EBADSLT - EBFONT ENOSTR ENODATA ETIME ENOSR ENONET ENOPKG EREMOTE \
    ENOLINK EADV ESRMNT ECOMM EPROTO EMULTIHOP EDOTDOT EBADMSG EOVERFLOW ENOTUNIQ EBADFD EREMCHG \
    ELIBACC ELIBBAD ELIBSCN ELIBMAX ELIBEXEC EILSEQ ERESTART ESTRPIPE EUSERS ENOTSOCK \
    EDESTADDRREQ EMSGSIZE EPROTOTYPE ENOPROTOOPT EPROTONOSUPPORT ESOCKTNOSUPPORT EOPNOTSUPP \
    EPFNOSUPPORT EAFNOSUPPORT EADDRINUSE EADDRNOTAVAIL ENETDOWN ENETUNREACH ENETRESET \
    ECONNABORTED ECONNRESET ENOBUFS EISCONN ENOTCONN ESHUTDOWN ETOOMANYREFS ETIMEDOUT \
    ECONNREFUSED EHOSTDOWN EHOSTUNREACH EALREADY EINPROGRESS ESTALE EUCLEAN ENOTNAM ENAVAIL \
    EISNAM EREMOTEIO EDQUOT ENOMEDIUM EMEDIUMTYPE ECANCELED ENOKEY EKEYEXPIRED EKEYREVOKED \
    EKEYREJECTED EOWNERDEAD ENOTRECOVERABLE ERFKILL EHWPOISON";

#[rustfmt::skip]
const C_KEYWORDS: &[&str] = &[
    "auto", "bool", "break", "case", "char", "const", "continue", "default", "do", "double", "else",
    "enum", "extern", "float", "for", "goto", "if", "inline", "int", "long", "register", "restrict",
    "return", "short", "signed", "sizeof", "static", "struct", "switch", "typedef", "union",
    "unsigned", "void", "volatile", "while",
];

pub fn constant(name: &str) -> Option<Value<'static>> {
    match PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix)) {
        Some("EMPTY_STRING") => Some(Value::from("")),
        Some(rest) => NUMBERS.iter().find(|it| it.0 == rest).map(|it| Value::Int(it.1)),
        None => match name {
            "true" | "false" => Some(Value::Bool(name == "true")),
            "EWOULDBLOCK" => constant("EAGAIN"),
            "EDEADLOCK" => constant("EDEADLK"),
            "ENOTSUP" => constant("EOPNOTSUPP"),
            _ if !name.starts_with('E') => None,
            _ => ERRNO.split(' ').zip(1..).find(|it| it.0 == name).map(|it| Value::Int(it.1)),
        },
    }
}

/// Refuses a name that no variable can have.
pub fn check_variable(name: &str, span: Span) -> Result<(), Fault> {
    let reason = match name {
        _ if constant(name).is_some() => "it is a constant",
        _ if C_KEYWORDS.contains(&name) => "it is a keyword of C",
        _ if name.starts_with("gg_") => "names that start with `gg_` are Golf's own",
        _ if name.starts_with("GG_") => {
            let known: Vec<_> = NUMBERS.iter().map(|(rest, _)| format!("GG_{rest}")).collect();
            return Err(unknown("constant", name, known.iter().map(String::as_str), span));
        }
        _ => return Ok(()),
    };
    Err(Fault::syntax(format!("{} cannot be a variable: {reason}", Shown(name)), span)
        .with_help("choose another name"))
}
