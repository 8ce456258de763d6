//! The names that TCC itself gives a meaning to.

use condc_vm::functions::files::PathStyle;

use crate::ir::Role;

/// How the names of files are read.
pub const FILES: PathStyle = PathStyle::Extended;

/// The exit code of the last external command.
pub const EXIT_CODE: &str = "errorlevel";
/// The result of the last internal command.
pub const RESULT: &str = "_?";
/// Starts the names of the compiler's own variables that all calls share, and of its labels.
pub const OWN: char = ':';

/// The internal variables that condc or its system host computes, without their `_`.
const SERVED_VARIABLES: &str = "\
    4ver ampm batch batchname cmdproc columns cwd cwds cwp cwps date datetime day disk dow dowf \
    dowi doy hour isodate isodowi isoweek minute month monthf pid pipe rows second time year";

/// The other internal variables. Any further name that starts with `_` is a script's own.
const UNSERVED_VARIABLES: &str = "\
    acstatus afswcell alias alt ansi apmac apmbatt apmlife batchline batchpath batchtype battery \
    batterylife batterypercent bdebugger bg boot build capslock cdroms childpid ci cmdline \
    cmdspec co codepage column consolepids country cpu cpuusage ctrl detachpid dname dos dosver \
    dpmi drives dst dv dvds echo editmode elevated env execarray execstr exit expansion fg \
    ftperror hdrives hlogfile host hwprofile ide idleticks idow idowf iftp iftps imonth imonthf \
    ininame ip ipadapter isowdate isowyear kbhit kstack lalt lastdir lastdisk lctrl logfile \
    lshift monitor monitors mouse ndp numlock openafs osbuild osbuildex parent ppid ralt rctrl \
    ready registered row rshift scrolllock selected serialports service shell shells shift \
    shortcut shralias startpath startpid stderr stdin stdout stzn stzo swapping syserr \
    tccinstances tccrun tccstart tccver tcfilter tcfolder tctab tctabactive tctabs transient tzn \
    tzo unicode utcdate utcdatetime utchour utcisodate utcminute utcsecond utctime version video \
    virtualbox virtualpc vmware volume vxpixels vypixels win windir winfgwindow winname winsysdir \
    winticks wintitle winuser winver wow64 wow64dir x64 xen xmouse xpixels xwindow ymouse ypixels \
    ywindow";

/// What ISINTERNAL knows, whether condc or the host carries it out.
pub const INTERNAL_COMMANDS: &str = "\
    activate alias assoc attrib beep break call cancel case caseall cd cdd chcp chdir cls color \
    copy date default del delay describe detach dir dirs do drawbox drawhline drawvline echo \
    echoerr echos echoserr else elseiff enddo endiff endlocal endswitch endtext erase eset except \
    exit ffind for free ftype function global gosub goto head help history if iff inkey input \
    iterate keybd keystack leave leavefor list loadbtm log md memory mkdir mklink move msgbox on option \
    path pause popd prompt pushd querybox quit rd reboot rem ren rename return rmdir screen \
    scrput select set setdos setlocal shift start switch tail tee text time timer title touch \
    tree truename type unalias unfunction unset ver verify vol vscrput which window y";

/// Commands that decide whether, when or how often another command runs.
const RUNNING_COMMANDS: &str = "\
    clipmonitor datemonitor debugmonitor defer detach diskmonitor eventmonitor except \
    firewiremonitor foldermonitor global netmonitor processmonitor screenmonitor select \
    servicemonitor usbmonitor";

pub fn runs_commands(name: &str) -> bool {
    is_among(RUNNING_COMMANDS, name)
}

pub fn is_internal_command(name: &str) -> bool {
    is_among(INTERNAL_COMMANDS, name)
}

pub fn is_unserved(variable: &str) -> bool {
    variable.strip_prefix('_').is_some_and(|name| is_among(UNSERVED_VARIABLES, name))
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it.eq_ignore_ascii_case(name))
}

pub fn role(name: &str) -> Role {
    let is_internal = |name| is_among(SERVED_VARIABLES, name) || is_among(UNSERVED_VARIABLES, name);
    if name.eq_ignore_ascii_case(EXIT_CODE) || name == RESULT || name.starts_with(OWN) {
        Role::Status
    } else if name.strip_prefix('_').is_some_and(is_internal) {
        Role::Internal
    } else if name.bytes().all(|byte| byte.is_ascii_digit()) {
        name.parse().map_or(Role::Global, Role::Argument)
    } else {
        Role::Global
    }
}
